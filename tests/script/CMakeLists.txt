foreach(name units lines output dump)
    epdemu_check(text_${name} SOURCES ${name}_test.c LIBRARIES epdemu_text)
endforeach()
epdemu_check(script_language SOURCES language_test.c LIBRARIES epdemu_script)
