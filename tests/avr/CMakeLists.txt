if(TARGET epdemu-avr)
    epdemu_check(avr SOURCES test_avr.c LIBRARIES test_sketches)
    add_dependencies(test_avr epdemu_program)
endif()
