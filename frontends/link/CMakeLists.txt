find_package(Threads REQUIRED)

# The firmware's end goes into other people's programs, so it takes only epdemu.h's constants.
add_library(link_client STATIC client.c client_pins.c client_wait.c)
target_include_directories(link_client PUBLIC . ${PROJECT_SOURCE_DIR}/emu/include)
target_link_libraries(link_client PUBLIC Threads::Threads)
set_target_properties(link_client PROPERTIES NO_SANITIZE ON INTERPROCEDURAL_OPTIMIZATION OFF)

add_library(link_host STATIC census.c host.c host_bus.c host_clock.c host_edges.c)
target_include_directories(link_host PUBLIC .)
target_link_libraries(link_host PUBLIC epdemu_session Threads::Threads)
