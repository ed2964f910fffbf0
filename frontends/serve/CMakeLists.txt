add_library(serve STATIC listener.c serve.c)
target_link_libraries(serve PUBLIC epdemu_session)
target_link_libraries(epdemu_program PRIVATE serve)
