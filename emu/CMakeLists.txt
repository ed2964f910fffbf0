add_library(epdemu_static INTERFACE)
target_include_directories(epdemu_static INTERFACE include)
add_library(epdemu::static ALIAS epdemu_static)
