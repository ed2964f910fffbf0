add_library(epdemu_session STATIC attach.c)
target_include_directories(epdemu_session PUBLIC .)
target_link_libraries(epdemu_session PUBLIC epdemu_script epdemu_text epdemu::static)
