# The Lua, Python, JavaScript and CSS under src/ are compiled in, so the program needs no data files.
# src/a/b.lua becomes the string embedded_b_lua, which core/embedded.h declares.
file(GLOB_RECURSE assets CONFIGURE_DEPENDS src/*.lua src/*.py src/*.js src/*.css)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${assets})
set(strings "#include \"core/embedded.h\"\n")
foreach(asset ${assets})
  get_filename_component(name ${asset} NAME)
  string(MAKE_C_IDENTIFIER "embedded_${name}" name)
  file(READ ${asset} bytes HEX)
  string(REGEX REPLACE "(..)" "'\\\\x\\1'," bytes ${bytes})
  string(APPEND strings "const char ${name}[] = {${bytes}0};\n")
endforeach()
file(CONFIGURE OUTPUT embedded.c CONTENT "${strings}")
target_sources(engine PRIVATE ${PROJECT_BINARY_DIR}/embedded.c)
