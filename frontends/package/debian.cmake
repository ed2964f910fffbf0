set(CPACK_GENERATOR DEB)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The epdemu project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "cycle-accurate emulator of e-paper controllers")
set(CPACK_PACKAGE_DESCRIPTION
    "Runs e-paper firmware unmodified against a virtual panel, replays
logic-analyzer captures and runs regression tests against datasheet behaviour.
Holds the epdemu command, and the libepdemu library with its header.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_DEBIAN_PACKAGE_DEPENDS fonts-dejavu-core)
# `epdemu sketch` compiles with the computer's own compiler; the static library links to cJSON.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "g++, fonts-inter")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS libcjson-dev)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_OUTPUT_CONFIG_FILE ${PROJECT_BINARY_DIR}/CPackConfig.cmake)
include(CPack)
