add_compile_definitions(_GNU_SOURCE)
foreach(folder cli capture gif lut window link linux serve arduino avr)
    add_subdirectory(${folder})
endforeach()
