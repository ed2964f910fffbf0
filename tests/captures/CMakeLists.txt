pkg_check_modules(TEST_ZIP REQUIRED IMPORTED_TARGET minizip zlib)

add_library(capture_waves STATIC wave.c save_text.c save_binary.c)
target_link_libraries(capture_waves PUBLIC test_support PkgConfig::TEST_ZIP)

foreach(name formats roles hardware shelf_label record sigrok real)
    epdemu_check(capture_${name} SOURCES ${name}.c LIBRARIES capture_waves epdemu_capture)
    add_dependencies(test_capture_${name} epdemu_program)
endforeach()
