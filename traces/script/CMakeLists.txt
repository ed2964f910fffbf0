add_library(epdemu_script INTERFACE)
target_include_directories(epdemu_script INTERFACE .)
target_link_libraries(epdemu_script INTERFACE epdemu_text epdemu::static)
