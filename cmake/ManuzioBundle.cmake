# manuzio_add_bundle(NAME [TARGET target] [SOURCES file...] [LIBRARIES target...])
#
# Builds the bundle in the current folder, by default from all its .cpp files, as NAME/NAME.so beside a copy of
# its bundle.yaml. That folder is made in MANUZIO_BUNDLE_OUTPUT_DIRECTORY, or else in the top build folder.
# The target is NAME too. Choose another where NAME is also a system library, whose place the target would take.
function(manuzio_add_bundle name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "TARGET" "SOURCES;LIBRARIES")
  if(NOT arg_TARGET)
    set(arg_TARGET ${name})
  endif()
  if(NOT arg_SOURCES)
    file(GLOB arg_SOURCES CONFIGURE_DEPENDS *.cpp)
  endif()
  if(NOT MANUZIO_BUNDLE_OUTPUT_DIRECTORY)
    set(MANUZIO_BUNDLE_OUTPUT_DIRECTORY ${CMAKE_BINARY_DIR})
  endif()
  set(folder ${MANUZIO_BUNDLE_OUTPUT_DIRECTORY}/${name})

  add_library(${arg_TARGET} MODULE ${arg_SOURCES})
  set_target_properties(${arg_TARGET} PROPERTIES
    OUTPUT_NAME ${name}
    PREFIX ""
    LIBRARY_OUTPUT_DIRECTORY ${folder}
    CXX_VISIBILITY_PRESET hidden
    VISIBILITY_INLINES_HIDDEN ON)
  target_link_libraries(${arg_TARGET} PRIVATE manuzio::sdk ${arg_LIBRARIES})
  # A call into another bundle must fail here, and not when a user loads it.
  # The sanitizers' own functions are in the program, so their build cannot check this.
  target_link_options(${arg_TARGET} PRIVATE LINKER:--as-needed $<$<NOT:$<BOOL:${MANUZIO_SANITIZE}>>:LINKER:--no-undefined>)
  # Fewer mappings and fewer symbols to look up make it quicker to load.
  target_link_options(${arg_TARGET} PRIVATE LINKER:-z,noseparate-code LINKER:-Bsymbolic)
  configure_file(bundle.yaml ${folder}/bundle.yaml COPYONLY)

  set_target_properties(${arg_TARGET} PROPERTIES INSTALL_RPATH "$ORIGIN/../../..")
  install(TARGETS ${arg_TARGET} DESTINATION lib/manuzio/bundles/${name})
  install(FILES bundle.yaml DESTINATION lib/manuzio/bundles/${name})
endfunction()

# manuzio_add_transcripts(NAME file...)
#
# Has CTest run each transcript with the bundle NAME, which this project builds, enabled.
function(manuzio_add_transcripts name)
  foreach(file IN LISTS ARGN)
    add_test(NAME ${file}
      COMMAND manuzio::manuzio test --bundle-path ${CMAKE_BINARY_DIR} --enable ${name} ${file}
      WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  endforeach()
endfunction()
