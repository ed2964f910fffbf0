add_library(epdemu_text INTERFACE)
target_include_directories(epdemu_text INTERFACE .)
