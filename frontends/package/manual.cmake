# The man page is made from --help, and the completions ask --help as they run, so neither can
# fall behind the program.
if(NOT CMAKE_CROSSCOMPILING)
    set(page ${CMAKE_CURRENT_BINARY_DIR}/epdemu.1)
    add_custom_command(OUTPUT ${page}
        COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/man.sh $<TARGET_FILE:epdemu_program> ${page}
        DEPENDS epdemu_program man.sh man.awk
        COMMENT "Making the man page" VERBATIM)
    add_custom_target(epdemu_man_page ALL DEPENDS ${page})
    install(FILES ${page} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()

set(data ${CMAKE_INSTALL_DATADIR})
install(FILES completion.bash DESTINATION ${data}/bash-completion/completions RENAME epdemu)
install(FILES completion.zsh DESTINATION ${data}/zsh/vendor-completions RENAME _epdemu)
install(FILES ${PROJECT_SOURCE_DIR}/README.md TYPE DOC)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs TYPE DOC)
