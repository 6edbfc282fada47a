# `cmake --install build`, and `cpack --config build/CPackConfig.cmake -B build` for a .deb.
include(GNUInstallDirs)

add_custom_command(OUTPUT adversary.1 adversary.bash DEPENDS adversary
                   COMMAND adversary help man > adversary.1
                   COMMAND adversary help completion > adversary.bash)
add_custom_target(manual ALL DEPENDS adversary.1 adversary.bash)

install(TARGETS adversary)
install(FILES ${PROJECT_BINARY_DIR}/adversary.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_BINARY_DIR}/adversary.bash RENAME adversary
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY configs examples schema DESTINATION ${CMAKE_INSTALL_DATADIR}/adversary
        USE_SOURCE_PERMISSIONS PATTERN __pycache__ EXCLUDE)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The adversary project")
set(CPACK_PACKAGE_DESCRIPTION
    "It finds inputs on which an online scheduling algorithm does badly, and\n\
strategies that beat every algorithm, and checks both in exact arithmetic.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "graphviz, python3")
include(CPack)
