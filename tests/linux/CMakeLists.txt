epdemu_check(serve SOURCES serve.c)

if(TARGET epdemu-preload)
    find_package(Threads REQUIRED)
    add_executable(linux_firmware firmware/main.c firmware/board.c firmware/clocks.c
                   firmware/endings.c firmware/gpio.c firmware/spi.c)
    target_link_libraries(linux_firmware PRIVATE Threads::Threads rt)
    set_target_properties(linux_firmware PROPERTIES NO_SANITIZE ON)

    epdemu_check(run SOURCES run.c)
    epdemu_check(run_python SOURCES run_python.c)
    target_compile_definitions(test_run PRIVATE FIRMWARE="$<TARGET_FILE:linux_firmware>")
    add_dependencies(test_run linux_firmware)
endif()
