# Weak references pull nothing out of an archive, so name the commands that exist.
file(GLOB present CONFIGURE_DEPENDS src/cli/commands/*.c)
foreach(path ${present})
  get_filename_component(name ${path} NAME_WE)
  target_link_options(cli_layer INTERFACE -Wl,--undefined=command_${name})
endforeach()
