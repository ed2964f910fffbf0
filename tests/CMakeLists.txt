find_package(PkgConfig REQUIRED)
pkg_check_modules(CHECK REQUIRED IMPORTED_TARGET check)
add_compile_definitions(_GNU_SOURCE)

# epdemu_check(NAME SOURCES file... [LIBRARIES target...]): a Check program, run by CTest.
function(epdemu_check name)
    cmake_parse_arguments(arg "" "" "SOURCES;LIBRARIES" ${ARGN})
    add_executable(test_${name} ${arg_SOURCES})
    target_link_libraries(test_${name} PRIVATE test_support ${arg_LIBRARIES})
    add_test(NAME ${name} COMMAND test_${name})
    set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 600)
endfunction()

foreach(folder support panels emu script captures cli window linux arduino avr conformance
               layout install manual fuzz bench)
    add_subdirectory(${folder})
endforeach()
