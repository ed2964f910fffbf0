add_test(NAME install_tree
         COMMAND sh -c "rm -rf \"$1\" && \"$2\" --install \"$3\" --prefix \"$1\" >/dev/null" sh
                 ${PROJECT_BINARY_DIR}/installed ${CMAKE_COMMAND} ${PROJECT_BINARY_DIR})
set_tests_properties(install_tree PROPERTIES FIXTURES_SETUP installed)

# epdemu_installed_test(NAME SCRIPT ARG...): a test that starts with scratch.sh.
function(epdemu_installed_test name)
    add_test(NAME ${name} COMMAND bash ${ARGN})
    set(environment SOURCE_DIR=${PROJECT_SOURCE_DIR} BUILD_DIR=${PROJECT_BINARY_DIR}
                    PREFIX=${PROJECT_BINARY_DIR}/installed LIBDIR=${CMAKE_INSTALL_LIBDIR}
                    VERSION=${PROJECT_VERSION})
    set_tests_properties(${name} PROPERTIES FIXTURES_REQUIRED installed SKIP_RETURN_CODE 77
                         TIMEOUT 600 ENVIRONMENT "${environment}")
endfunction()

foreach(name find_package pkg_config fetch_content exports moved deb man_page completion
             limits locales)
    epdemu_installed_test(install_${name} ${CMAKE_CURRENT_SOURCE_DIR}/${name}.sh)
endforeach()
