# Every path in these files is relative to the file, so that an installed tree can be moved.
include(CMakePackageConfigHelpers)
set(config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/epdemu)

set_target_properties(epdemu_shared PROPERTIES EXPORT_NAME epdemu)
set_target_properties(epdemu_static PROPERTIES EXPORT_NAME static)
if(EPDEMU_SANITIZE)
    # A sanitized library loads only into a program that has the sanitizers' runtime.
    set(sanitizers -fsanitize=address,undefined)
    foreach(library epdemu_shared epdemu_static)
        target_link_options(${library} INTERFACE $<INSTALL_INTERFACE:${sanitizers}>)
    endforeach()
endif()
install(TARGETS epdemu_shared epdemu_static EXPORT epdemu
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES ${PROJECT_SOURCE_DIR}/emu/include/epdemu.h TYPE INCLUDE)
if(TARGET epdemu_program)
    set_target_properties(epdemu_program PROPERTIES EXPORT_NAME program)
endif()

install(EXPORT epdemu NAMESPACE epdemu:: FILE epdemuTargets.cmake DESTINATION ${config_dir})
configure_package_config_file(epdemuConfig.cmake.in epdemuConfig.cmake
                              INSTALL_DESTINATION ${config_dir} NO_SET_AND_CHECK_MACRO)
write_basic_package_version_file(epdemuConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/epdemuConfig.cmake
              ${CMAKE_CURRENT_BINARY_DIR}/epdemuConfigVersion.cmake EpdemuTests.cmake
        DESTINATION ${config_dir})

file(RELATIVE_PATH pc_to_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
file(RELATIVE_PATH pc_to_include ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
     ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(epdemu.pc.in epdemu.pc @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/epdemu.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
