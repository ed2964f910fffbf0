# epdemu_add_tests(FOLDER [PREFIX text] [ARGS option...] [PROPERTIES name value...])
#
# Registers each .epd script in FOLDER and below as a test, run by `epdemu test` with ARGS. A test
# is named PREFIX and the script's path from FOLDER, less its ending. The next build picks up
# scripts that were added.
function(epdemu_add_tests folder)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "PREFIX" "ARGS;PROPERTIES")
    if(DEFINED arg_UNPARSED_ARGUMENTS)
        message(FATAL_ERROR "epdemu_add_tests: unknown arguments: ${arg_UNPARSED_ARGUMENTS}")
    endif()

    if(TARGET epdemu::program)
        set(program $<TARGET_FILE:epdemu::program>)
    else()
        find_program(EPDEMU_EXECUTABLE epdemu)
        if(NOT EPDEMU_EXECUTABLE)
            message(FATAL_ERROR "epdemu_add_tests needs the epdemu program: install it, set "
                                "EPDEMU_EXECUTABLE, or build it with EPDEMU_PROGRAMS=ON")
        endif()
        set(program "${EPDEMU_EXECUTABLE}")
    endif()

    get_filename_component(folder "${folder}" ABSOLUTE)
    string(REGEX REPLACE "([][*?])" "[\\1]" pattern "${folder}")
    file(GLOB_RECURSE scripts CONFIGURE_DEPENDS RELATIVE "${folder}" "${pattern}/*.[eE][pP][dD]")
    if(NOT scripts)
        message(FATAL_ERROR "epdemu_add_tests: there are no .epd scripts in ${folder}")
    endif()
    foreach(script IN LISTS scripts)
        string(REGEX REPLACE "\\.[^.]*$" "" name "${arg_PREFIX}${script}")
        # A project that asks for CMake before 3.19 cannot have these in a test's name.
        string(REGEX REPLACE "[][ \t\"#$()\\]" "_" name "${name}")
        add_test(NAME "${name}" COMMAND "${program}" test ${arg_ARGS} "${folder}/${script}")
        set_tests_properties("${name}" PROPERTIES LABELS epdemu ${arg_PROPERTIES})
    endforeach()
endfunction()
