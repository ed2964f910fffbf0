add_library(record_option STATIC record_option.c)
target_include_directories(record_option PUBLIC .)
target_link_libraries(record_option PRIVATE epdemu_session epdemu_capture)
target_link_libraries(epdemu_session PRIVATE record_option)

add_library(capture_commands STATIC commentary.c decode.c list_commands.c list_words.c
            play_capture.c)
target_include_directories(capture_commands PUBLIC .)
target_link_libraries(capture_commands PRIVATE epdemu_session epdemu_capture)
target_link_libraries(epdemu_program PRIVATE capture_commands)
