# `cmake --install build`, `cpack --config build/CPackConfig.cmake -B build` for a .deb, and the
# target `wheel`.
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
install(DIRECTORY configs examples formal schema DESTINATION ${CMAKE_INSTALL_DATADIR}/adversary
        USE_SOURCE_PERMISSIONS PATTERN __pycache__ EXCLUDE)

# The Python package goes where Debian has it, and finds the program through a link.
set(python_folder lib/python3/dist-packages)
file(RELATIVE_PATH program ${CMAKE_INSTALL_PREFIX}/${python_folder}/adversary/bin
     ${CMAKE_INSTALL_FULL_BINDIR}/adversary)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/python/bin)
file(CREATE_LINK ${program} ${PROJECT_BINARY_DIR}/python/bin/adversary SYMBOLIC)
install(DIRECTORY python/adversary DESTINATION ${python_folder} PATTERN __pycache__ EXCLUDE)
install(DIRECTORY ${PROJECT_BINARY_DIR}/python/bin DESTINATION ${python_folder}/adversary)
install(CODE "set(python_folder ${python_folder})\nset(scratch \"${PROJECT_BINARY_DIR}/python\")")
install(SCRIPT cmake/install/python_path.cmake)

add_custom_target(wheel DEPENDS adversary VERBATIM
                  COMMAND ${PROJECT_SOURCE_DIR}/scripts/make_wheel.py $<TARGET_FILE:adversary>
                          ${PROJECT_BINARY_DIR})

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
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_SOURCE_DIR}/cmake/install/prerm)
include(CPack)
