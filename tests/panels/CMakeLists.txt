add_library(test_cells STATIC cells.c stored.c)
target_link_libraries(test_cells PUBLIC test_support epdemu_core epdemu_panels)

epdemu_check(ink SOURCES ink.c LIBRARIES test_cells)
epdemu_check(glass SOURCES glass.c reference.c LIBRARIES test_cells)
epdemu_check(panel_files SOURCES panel_files.c LIBRARIES test_cells)
epdemu_check(stand_ins SOURCES stand_ins.c LIBRARIES test_cells)
epdemu_check(ink_on_dumps SOURCES dumps.c LIBRARIES test_cells)

epdemu_check(optical_tables SOURCES optical_tables.c LIBRARIES test_rig)
target_include_directories(test_optical_tables PRIVATE ../emu)
