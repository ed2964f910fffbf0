# What other builds and package managers see of epdemu. Each part installs its own programs.
include(EpdemuTests.cmake)
if(TARGET epdemu_program)
    add_executable(epdemu::program ALIAS epdemu_program)
endif()

option(EPDEMU_INSTALL "Install the library, its header and its package files" ${top_level})
if(EPDEMU_INSTALL)
    include(library.cmake)
    if(TARGET epdemu_program)
        include(manual.cmake)
        include(debian.cmake)
    endif()
endif()
