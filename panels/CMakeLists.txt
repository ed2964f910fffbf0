find_path(CJSON_INCLUDE_DIR cjson/cJSON.h REQUIRED)
find_library(CJSON_LIBRARY cjson REQUIRED)

# Every file in builtin/ becomes a panel, named as the file is.
file(GLOB panel_files CONFIGURE_DEPENDS builtin/*.json)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${panel_files})
set(rows "")
foreach(path IN LISTS panel_files)
    get_filename_component(name "${path}" NAME_WLE)
    file(READ "${path}" text HEX)
    string(REGEX REPLACE "(..)" "\\\\x\\1" text "${text}")
    string(APPEND rows "{\"${name}\", \"${text}\"},\n")
endforeach()
file(CONFIGURE OUTPUT builtin_panels.inc CONTENT "@rows@" @ONLY)

add_library(epdemu_panels OBJECT
    builtin.c
    panel.c
    ink/drive.c
    ink/estimate.c
    ink/film.c
    ink/kernel_avx2.c
    ink/kernel_avx512.c
    ink/kernel_plain.c
    ink/optics.c
    ink/save.c
    ink/sheet.c
    ink/view.c
    waveforms/encode.c
    waveforms/factory.c
    waveforms/plan.c
    waveforms/recipes.c)
target_include_directories(epdemu_panels PUBLIC . PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_include_directories(epdemu_panels SYSTEM PRIVATE ${CJSON_INCLUDE_DIR})
target_link_libraries(epdemu_panels PUBLIC ${CJSON_LIBRARY} PRIVATE epdemu_core)

# A recipe leaves out the figures that are 0.
set_source_files_properties(waveforms/recipes.c
                            PROPERTIES COMPILE_OPTIONS -Wno-missing-field-initializers)

# Unoptimised vector code is some twenty times slower, which a user's debug build should not pay.
set_source_files_properties(ink/kernel_avx2.c ink/kernel_avx512.c ink/kernel_plain.c
                            PROPERTIES COMPILE_OPTIONS -O2)

file(COPY ${panel_files} DESTINATION ${EPDEMU_DATA_DIR}/panels)
if(EPDEMU_PROGRAMS)
    install(FILES ${panel_files} DESTINATION ${CMAKE_INSTALL_DATADIR}/epdemu/panels)
endif()
