add_compile_definitions(_GNU_SOURCE)
foreach(folder cli capture window link linux arduino avr)
    add_subdirectory(${folder})
endforeach()
