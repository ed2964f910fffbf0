add_library(epdemu_script STATIC bytes.c expect.c outline.c parse.c player.c script.c settings.c)
target_include_directories(epdemu_script PUBLIC .)
target_link_libraries(epdemu_script PUBLIC epdemu_text epdemu::static)
