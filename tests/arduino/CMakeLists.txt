add_library(test_sketches STATIC sketches.c)
target_include_directories(test_sketches PUBLIC .)
target_link_libraries(test_sketches PUBLIC test_support)

epdemu_check(prototypes SOURCES test_prototypes.c LIBRARIES sketch_source)
epdemu_check(sketch SOURCES test_sketch.c LIBRARIES test_sketches)
add_dependencies(test_sketch epdemu_program)

add_subdirectory(${PROJECT_SOURCE_DIR}/frontends/hal hal)
