manuzio_add_subfolders(${CMAKE_CURRENT_SOURCE_DIR})

# A variant's configuration has the name of its folder, and `--config` finds it among the shipped ones.
file(GLOB configurations CONFIGURE_DEPENDS */*.yaml)
list(FILTER configurations EXCLUDE REGEX "/bundle\\.yaml$")
foreach(configuration IN LISTS configurations)
  configure_file(${configuration} ${PROJECT_BINARY_DIR}/share/manuzio/config/ COPYONLY)
endforeach()
install(FILES ${configurations} DESTINATION share/manuzio/config)
