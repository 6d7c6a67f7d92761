# manuzio_add_bundle(NAME [TARGET target] [SOURCES file...] [LIBRARIES target...])
#
# Builds the bundle in the current folder, by default from all its .cpp files, as NAME/NAME.so beside a copy of
# its bundle.yaml. If the manifest has a `source`, a copy of that file takes the library's place.
# The folder NAME is made in MANUZIO_BUNDLE_OUTPUT_DIRECTORY, or else in the top build folder.
# The target is NAME too. Choose another where NAME is also a system library, whose place the target would take.
function(manuzio_add_bundle name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "TARGET" "SOURCES;LIBRARIES")
  if(NOT arg_TARGET)
    set(arg_TARGET ${name})
  endif()
  _manuzio_bundle_path(folder)
  string(APPEND folder /${name})
  set(destination lib/manuzio/bundles/${name})

  configure_file(bundle.yaml ${folder}/bundle.yaml COPYONLY)
  install(FILES bundle.yaml DESTINATION ${destination})

  file(STRINGS bundle.yaml source REGEX "^source *:" ENCODING UTF-8)
  if(NOT source)
    _manuzio_add_library(${arg_TARGET} ${name} ${folder} "${arg_SOURCES}" "${arg_LIBRARIES}")
    _manuzio_install_library(${arg_TARGET} ${destination})
  elseif(arg_SOURCES OR arg_LIBRARIES)
    message(FATAL_ERROR "The manifest of `${name}` has a `source`, so it takes no SOURCES or LIBRARIES")
  else()
    string(REGEX REPLACE "^source *: *[\"']?([^\"'#]*[^\"'# ]).*" "\\1" source "${source}")
    add_custom_command(OUTPUT ${folder}/${source} DEPENDS ${source} VERBATIM
      COMMAND ${CMAKE_COMMAND} -E copy ${CMAKE_CURRENT_SOURCE_DIR}/${source} ${folder}/${source})
    add_custom_target(${arg_TARGET} ALL DEPENDS ${folder}/${source})
    cmake_path(GET source PARENT_PATH subfolder)
    install(FILES ${source} DESTINATION ${destination}/${subfolder})
  endif()
endfunction()

# manuzio_add_companion(BUNDLE NAME SOURCES file... [LIBRARIES target...])
#
# Builds NAME.so beside the library of BUNDLE, whose target must have that name. The bundle opens it when it first
# needs it, through <manuzio/companion.hpp>.
function(manuzio_add_companion bundle name)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" "" "SOURCES;LIBRARIES")
  _manuzio_bundle_path(folder)
  _manuzio_add_library(${bundle}_${name} ${name} ${folder}/${bundle} "${arg_SOURCES}" "${arg_LIBRARIES}")
  _manuzio_install_library(${bundle}_${name} lib/manuzio/bundles/${bundle})
  add_dependencies(${bundle} ${bundle}_${name})
endfunction()

# manuzio_add_transcripts(NAME file... [IMPORT argument...])
#
# Has CTest run each transcript with the bundle NAME, which this project builds, enabled. With IMPORT, each has a new
# repository open, which `manuzio import REPO argument...` makes. Paths start from the current source folder.
function(manuzio_add_transcripts name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "IMPORT")
  _manuzio_bundle_path(bundle_path)
  foreach(file IN LISTS arg_UNPARSED_ARGUMENTS)
    add_test(NAME ${file}
      COMMAND ${CMAKE_COMMAND} -DMANUZIO=$<TARGET_FILE:manuzio::manuzio> -DBUNDLE_PATH=${bundle_path} -DBUNDLE=${name}
        -DTRANSCRIPT=${file} "-DIMPORT=${arg_IMPORT}" -DSCRATCH=${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/repositories
        -P ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/run_transcript.cmake
      WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  endforeach()
endfunction()

# The functions below are this file's own.

function(_manuzio_bundle_path result)
  if(MANUZIO_BUNDLE_OUTPUT_DIRECTORY)
    set(${result} ${MANUZIO_BUNDLE_OUTPUT_DIRECTORY} PARENT_SCOPE)
  else()
    set(${result} ${CMAKE_BINARY_DIR} PARENT_SCOPE)
  endif()
endfunction()

function(_manuzio_add_library target name folder sources libraries)
  if(NOT sources)
    file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  endif()
  add_library(${target} MODULE ${sources})
  set_target_properties(${target} PROPERTIES
    OUTPUT_NAME ${name}
    PREFIX ""
    LIBRARY_OUTPUT_DIRECTORY ${folder}
    CXX_VISIBILITY_PRESET hidden
    VISIBILITY_INLINES_HIDDEN ON)
  target_link_libraries(${target} PRIVATE manuzio::sdk ${libraries})
  _manuzio_link_bundle(${target})
endfunction()

# An installed bundle finds its libraries in `lib`, wherever the tree is moved.
function(_manuzio_install_library target destination)
  set_target_properties(${target} PROPERTIES INSTALL_RPATH "$ORIGIN/../../..")
  if(CMAKE_BUILD_WITH_INSTALL_RPATH OR CMAKE_SKIP_RPATH)
    install(TARGETS ${target} DESTINATION ${destination})
    return()
  endif()
  # To make room for that path, `install(TARGETS)` would pad the built library's with empty entries, each of which
  # means the current folder. So the room is made with the library's own folder, spelt at length.
  set_property(TARGET ${target} APPEND PROPERTY BUILD_RPATH "$ORIGIN/././././.")
  install(FILES $<TARGET_FILE:${target}> DESTINATION ${destination})
  install(CODE "
    set(library \"\$ENV{DESTDIR}\${CMAKE_INSTALL_PREFIX}/${destination}/$<TARGET_FILE_NAME:${target}>\")
    file(RPATH_SET FILE \"\${library}\" NEW_RPATH [[$<JOIN:$<TARGET_PROPERTY:${target},INSTALL_RPATH>,:>]])
    if(CMAKE_INSTALL_DO_STRIP)
      execute_process(COMMAND \"${CMAKE_STRIP}\" \"\${library}\")
    endif()")
endfunction()
