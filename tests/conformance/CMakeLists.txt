add_library(conformance_host STATIC host.c)
target_link_libraries(conformance_host PUBLIC test_support epdemu::static)

foreach(name registers volts pixels memories dumps manual)
    epdemu_check(conformance_${name} SOURCES ${name}.c LIBRARIES conformance_host)
endforeach()

if(TARGET epdemu_program)
    epdemu_check(conformance_coverage SOURCES coverage.c LIBRARIES conformance_host epdemu_script)
    epdemu_check(conformance_capture SOURCES capture.c)
    add_dependencies(test_conformance_capture epdemu_program)
    add_test(NAME conformance COMMAND epdemu_program test ${CMAKE_CURRENT_SOURCE_DIR})
endif()
