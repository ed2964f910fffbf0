add_compile_definitions(_GNU_SOURCE)
foreach(folder text script capture)
    add_subdirectory(${folder})
endforeach()
