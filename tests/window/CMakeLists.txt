epdemu_check(lut SOURCES lut.c)
epdemu_check(lut_dumps SOURCES lut_dumps.c)

find_package(GIF REQUIRED)
epdemu_check(gif SOURCES gif.c LIBRARIES GIF::GIF)

epdemu_check(window_run SOURCES run.c LIBRARIES window_run)

if(TARGET window_ui)
    epdemu_check(window_screen SOURCES desktop.c screen.c)
    epdemu_check(window_layout SOURCES layout.c headless.c LIBRARIES window_ui)

    add_executable(bench_window bench.c headless.c)
    target_link_libraries(bench_window PRIVATE window_ui)
    target_compile_definitions(bench_window PRIVATE SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                               EPDEMU_PROGRAM="${EPDEMU_BIN_DIR}/epdemu")
    add_dependencies(bench_window epdemu_program)
endif()
