# Runs at installation, when the prefix is known. Each Python that has a folder of packages under the
# prefix gets a .pth file there, which leads to ours.
get_filename_component(prefix "${CMAKE_INSTALL_PREFIX}/" ABSOLUTE)
set(package_folder "${prefix}/${python_folder}")
set(query "import os, site, sys
folders = site.getsitepackages() + [site.getusersitepackages()]
print(*[it for it in folders if it.startswith(os.path.join(sys.argv[1], 'lib'))][:1], end='')")
set(importable FALSE)
foreach(python "${prefix}/bin/python3" python3 /usr/bin/python3)
  execute_process(COMMAND "${python}" -c "${query}" "${prefix}" OUTPUT_VARIABLE site ERROR_QUIET)
  if(site)
    set(importable TRUE)
  endif()
  if(site AND NOT site STREQUAL package_folder)
    file(RELATIVE_PATH way "${site}" "${package_folder}")
    string(RANDOM unique)
    file(WRITE "${scratch}/${unique}/adversary.pth" "${way}\n")
    file(INSTALL "${scratch}/${unique}/adversary.pth" DESTINATION "${site}")
    file(REMOVE_RECURSE "${scratch}/${unique}")
  endif()
endforeach()
if(NOT importable)
  message(STATUS "For `import adversary`, add ${package_folder} to PYTHONPATH")
endif()
