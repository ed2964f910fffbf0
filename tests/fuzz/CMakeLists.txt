# Each NAME.c here is a libFuzzer target. Its kept inputs are in cases/NAME/, and its words, if it
# has any, in NAME.dict. The ordinary tests run it through driver/, which needs no clang.
option(EPDEMU_LIBFUZZER "Link the fuzz targets to libFuzzer" OFF)

# Appends the libraries that a folder and its subfolders define to `libraries`.
function(collect_libraries folder)
    get_directory_property(targets DIRECTORY ${folder} BUILDSYSTEM_TARGETS)
    foreach(target IN LISTS targets)
        get_target_property(type ${target} TYPE)
        if(type STREQUAL STATIC_LIBRARY)
            list(APPEND libraries ${target})
        endif()
    endforeach()
    get_directory_property(subfolders DIRECTORY ${folder} SUBDIRECTORIES)
    foreach(subfolder IN LISTS subfolders)
        collect_libraries(${subfolder})
    endforeach()
    set(libraries ${libraries} PARENT_SCOPE)
endfunction()

set(libraries epdemu::static m z avr_firmware sketch_source)
collect_libraries(${PROJECT_SOURCE_DIR}/traces)

add_library(fuzz_driver OBJECT driver/main.c driver/mutate.c)
add_custom_target(fuzzers)

file(GLOB sources CONFIGURE_DEPENDS *.c)
foreach(source IN LISTS sources)
    get_filename_component(name ${source} NAME_WE)
    add_executable(fuzz_${name} ${source})
    add_dependencies(fuzzers fuzz_${name})
    target_link_libraries(fuzz_${name} PRIVATE ${libraries})
    # libFuzzer has no C header to declare its entry point.
    target_compile_options(fuzz_${name} PRIVATE -Wno-missing-prototypes)
    if(EPDEMU_LIBFUZZER)
        target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
    else()
        target_link_libraries(fuzz_${name} PRIVATE fuzz_driver)
        add_test(NAME fuzz_${name}
                 COMMAND fuzz_${name} ${CMAKE_CURRENT_SOURCE_DIR}/cases/${name} 200)
        set_tests_properties(fuzz_${name} PROPERTIES TIMEOUT 600)
    endif()
endforeach()
