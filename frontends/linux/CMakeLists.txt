add_library(run STATIC board.c executable.c run.c)
target_link_libraries(run PUBLIC link_host)
target_link_libraries(epdemu_program PRIVATE run)

configure_file(python/RPi/GPIO.py ${EPDEMU_DATA_DIR}/python/RPi/GPIO.py COPYONLY)
install(FILES python/RPi/GPIO.py DESTINATION share/epdemu/python/RPi)

# On a 32-bit system libc has further sets of these calls, for wide offsets and wide times.
if(CMAKE_SIZEOF_VOID_P EQUAL 8)
    add_library(epdemu-preload MODULE
                preload/clocks.c preload/descriptors.c preload/gpio.c preload/gpio_events.c
                preload/gpio_lines.c preload/io.c preload/listing.c preload/locks.c
                preload/paths.c preload/polls.c preload/preload.c preload/spidev.c
                preload/timers.c)
    target_include_directories(epdemu-preload PRIVATE .)
    target_link_libraries(epdemu-preload PRIVATE link_client ${CMAKE_DL_LIBS})
    # Fortified headers define some of the replaced functions inline, and libc declares arguments
    # non-null that programs pass as NULL all the same.
    target_compile_options(epdemu-preload PRIVATE -U_FORTIFY_SOURCE -fno-delete-null-pointer-checks
                           $<$<C_COMPILER_ID:GNU>:-Wno-nonnull-compare>)
    # The link's own futex calls must not come back into our syscall().
    target_link_options(epdemu-preload PRIVATE -Wl,--wrap=syscall -Wl,-z,defs -Wl,-z,now)
    set_target_properties(epdemu-preload PROPERTIES NO_SANITIZE ON INTERPROCEDURAL_OPTIMIZATION OFF
                          LIBRARY_OUTPUT_DIRECTORY ${EPDEMU_LIBEXEC_DIR})
    add_dependencies(run epdemu-preload)
    install(TARGETS epdemu-preload LIBRARY DESTINATION libexec/epdemu)
endif()
