# Built with the tests so that it keeps compiling, but never run by them: it measures time.
pkg_check_modules(BENCH_ZIP REQUIRED IMPORTED_TARGET minizip zlib)
add_executable(benchmark main.c measure.c traffic.c captures.c programs.c library.c scaling.c)
target_link_libraries(benchmark PRIVATE epdemu::static PkgConfig::BENCH_ZIP m)
target_compile_definitions(benchmark PRIVATE
    EPDEMU_PROGRAM="${EPDEMU_BIN_DIR}/epdemu"
    BENCH_DIR="${CMAKE_CURRENT_SOURCE_DIR}"
    SCRATCH_DIR="${CMAKE_CURRENT_BINARY_DIR}"
    BUILT_BY="${CMAKE_C_COMPILER_ID} ${CMAKE_C_COMPILER_VERSION}, $<CONFIG>")
if(TARGET bench_window)
    target_compile_definitions(benchmark PRIVATE WINDOW_BENCHMARK="$<TARGET_FILE:bench_window>")
    add_dependencies(benchmark bench_window)
else()
    target_compile_definitions(benchmark PRIVATE WINDOW_BENCHMARK="")
endif()
