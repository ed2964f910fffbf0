find_package(PNG REQUIRED)
find_package(Threads REQUIRED)

# All that surrounds a run, for this program and for the hosts that are programs of their own.
add_library(epdemu_session STATIC attach.c compare.c console.c locate.c option_table.c options.c
            panel.c picture.c report.c session.c state.c summary.c)
target_include_directories(epdemu_session PUBLIC .)
target_link_libraries(epdemu_session PUBLIC epdemu_script epdemu_text epdemu::static
                      PRIVATE PNG::PNG)

add_executable(epdemu_program explain.c heap.c main.c panels.c play.c replay.c
               test/case.c test/command.c test/results.c test/suite.c)
target_link_libraries(epdemu_program PRIVATE epdemu_session Threads::Threads)
set_target_properties(epdemu_program PROPERTIES OUTPUT_NAME epdemu
                      RUNTIME_OUTPUT_DIRECTORY ${EPDEMU_BIN_DIR})
# Not GNUInstallDirs' folders: locate.c relies on the tree's shape.
install(TARGETS epdemu_program EXPORT epdemu RUNTIME DESTINATION bin)
