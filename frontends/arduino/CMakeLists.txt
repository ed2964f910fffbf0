add_library(sketch_source STATIC prototypes.c texts.c tokens.c)
target_include_directories(sketch_source PUBLIC .)

add_library(sketch STATIC boards.c build.c cache.c command.c compile.c folders.c jobs.c libraries.c
                          sketch.c)
target_link_libraries(sketch PUBLIC sketch_source epdemu_session epdemu_text link_host)
target_link_libraries(epdemu_program PRIVATE sketch)

# The Arduino core ships as source, since each sketch's board and compiler shape it.
set(core_dir ${EPDEMU_DATA_DIR}/arduino)
file(GLOB_RECURSE core_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} core/* runtime/*)
foreach(file ${core_files})
    configure_file(${file} ${core_dir}/${file} COPYONLY)
endforeach()
configure_file(../link/link.h ${core_dir}/runtime/link.h COPYONLY)
configure_file(${PROJECT_SOURCE_DIR}/emu/include/epdemu.h ${core_dir}/core/epdemu.h COPYONLY)

set(link_archive ${EPDEMU_LIBEXEC_DIR}/libepdemu-link.a)
add_custom_command(OUTPUT ${link_archive} DEPENDS link_client VERBATIM
                   COMMAND ${CMAKE_COMMAND} -E copy $<TARGET_FILE:link_client> ${link_archive})
add_custom_target(sketch_link_archive DEPENDS ${link_archive})
add_dependencies(sketch sketch_link_archive)

install(DIRECTORY ${core_dir} DESTINATION share/epdemu)
install(FILES ${link_archive} DESTINATION libexec/epdemu)

# The parts of the core that `epdemu avr` uses too.
add_library(board_parts STATIC runtime/pin_use.c runtime/spi_memory.c)
target_include_directories(board_parts PUBLIC runtime)
