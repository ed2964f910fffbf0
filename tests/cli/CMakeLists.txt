if(NOT TARGET epdemu_program)
    return()
endif()

foreach(name commands files mistakes recordings replay suite)
    epdemu_check(cli_${name} SOURCES ${name}_test.c LIBRARIES epdemu::static)
    add_dependencies(test_cli_${name} epdemu_program)
endforeach()
target_sources(test_cli_mistakes PRIVATE drivers.c)

add_test(NAME cli_failures COMMAND epdemu_program test ${CMAKE_CURRENT_SOURCE_DIR}/failures)
