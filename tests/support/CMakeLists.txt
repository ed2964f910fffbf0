find_package(PNG REQUIRED)
pkg_check_modules(TEST_CJSON REQUIRED IMPORTED_TARGET libcjson)

add_library(test_support STATIC main.c program.c results.c)
target_include_directories(test_support PUBLIC .)
target_link_libraries(test_support PUBLIC PkgConfig::CHECK PkgConfig::TEST_CJSON m PRIVATE PNG::PNG)
get_filename_component(shared_dir ${PROJECT_SOURCE_DIR}/../shared ABSOLUTE)
target_compile_definitions(test_support PUBLIC SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                           SHARED_DIR="${shared_dir}" EPDEMU_PROGRAM="${EPDEMU_BIN_DIR}/epdemu")
