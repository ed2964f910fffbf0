# Linked statically where it can be: every shared library adds to the start of every run.
find_library(GIF_LIBRARY NAMES libgif.a gif)
find_package(GIF 5.1 REQUIRED)

target_sources(epdemu_session PRIVATE ${CMAKE_CURRENT_SOURCE_DIR}/gif.c)
target_include_directories(epdemu_session PRIVATE . ${GIF_INCLUDE_DIRS})
target_link_libraries(epdemu_session PRIVATE ${GIF_LIBRARIES})
