add_library(lut STATIC command.c plot.c ranges.c table.c)
target_include_directories(lut PRIVATE .)
target_link_libraries(lut PRIVATE epdemu_session m)
target_link_libraries(epdemu_program PRIVATE lut)
