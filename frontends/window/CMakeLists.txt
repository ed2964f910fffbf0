# link/ is the run's side, and what both sides share. The rest is the program epdemu-window.
add_library(window_wire STATIC link/journal.c link/peer.c)
target_include_directories(window_wire PUBLIC link)
target_link_libraries(window_wire PUBLIC epdemu::static)

target_sources(epdemu_session PRIVATE ${CMAKE_CURRENT_SOURCE_DIR}/link/hello.c
               ${CMAKE_CURRENT_SOURCE_DIR}/link/window.c)
target_link_libraries(epdemu_session PRIVATE window_wire m)

add_library(window_run STATIC run/feed.c run/follower.c run/history.c run/player.c run/source.c
            run/spool.c)
target_include_directories(window_run PUBLIC run)
target_link_libraries(window_run PUBLIC window_wire epdemu_text m)

find_package(PkgConfig)
if(PKG_CONFIG_FOUND)
    pkg_check_modules(WINDOW IMPORTED_TARGET GLOBAL sdl2>=2.0.14 SDL2_ttf fontconfig)
endif()
if(NOT WINDOW_FOUND)
    message(WARNING "SDL2, SDL2_ttf or Fontconfig is missing: --window is left out")
    return()
endif()

add_library(window_ui STATIC display.c draw/canvas.c draw/fonts.c draw/scaler.c
            ui/actions.c ui/chip.c ui/export.c ui/header.c ui/icons.c ui/input.c ui/inspector.c
            ui/keys.c ui/layout.c ui/lists.c ui/overlays.c ui/readings.c ui/scope.c ui/section.c
            ui/stage.c ui/timeline.c ui/transport.c ui/views.c ui/widgets.c)
target_include_directories(window_ui PUBLIC . draw ui)
target_link_libraries(window_ui PUBLIC window_run PkgConfig::WINDOW PRIVATE epdemu_session)

add_executable(epdemu_window main.c waker.c)
target_link_libraries(epdemu_window PRIVATE window_ui)
set_target_properties(epdemu_window PROPERTIES OUTPUT_NAME epdemu-window
                      RUNTIME_OUTPUT_DIRECTORY ${EPDEMU_LIBEXEC_DIR})
install(TARGETS epdemu_window RUNTIME DESTINATION libexec/epdemu)
