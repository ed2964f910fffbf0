add_library(epdemu_text STATIC dump.c escape.c files.c lines.c nearest.c output.c problem.c units.c)
target_include_directories(epdemu_text PUBLIC .)
target_link_libraries(epdemu_text PUBLIC m)
