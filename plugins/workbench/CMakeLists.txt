find_package(ICU REQUIRED COMPONENTS i18n uc)
find_package(nlohmann_json REQUIRED)
find_package(Threads REQUIRED)
include(Needs.cmake)
if(missing)
  list(JOIN missing ", " missing)
  manuzio_leave_out(workbench "${missing}")
  return()
endif()

file(GLOB server CONFIGURE_DEPENDS *.cpp server/*.cpp)
file(GLOB worker CONFIGURE_DEPENDS worker/*.cpp)
manuzio_add_bundle(workbench SOURCES ${server} ${worker} LIBRARIES
  manuzio::persistence ICU::i18n ICU::uc nlohmann_json::nlohmann_json ${httplib} PkgConfig::sodium Threads::Threads)
target_include_directories(workbench PRIVATE .)
if(xlsxwriter_FOUND)
  target_link_libraries(workbench PRIVATE PkgConfig::xlsxwriter)
else()
  target_compile_definitions(workbench PRIVATE MANUZIO_WITHOUT_WORKBOOKS)
endif()
# Its time goes to the repository and the interpreter, so optimising it harder would only slow the build.
target_compile_options(workbench PRIVATE $<$<CONFIG:Release>:-O1>)
set_target_properties(workbench PROPERTIES UNITY_BUILD_MODE GROUP)
set_source_files_properties(${server} PROPERTIES UNITY_GROUP server)
set_source_files_properties(${worker} PROPERTIES UNITY_GROUP worker)

# The pages load nothing from outside, so the system's libraries and fonts are copied in beside them.
set(site share/manuzio/workbench)
add_custom_target(workbench_pages ALL)
add_dependencies(workbench workbench_pages)
function(add_to_site folder)
  foreach(file IN LISTS ARGN)
    cmake_path(GET file FILENAME name)
    cmake_path(ABSOLUTE_PATH file)
    cmake_path(SET copy NORMALIZE ${PROJECT_BINARY_DIR}/${site}/${folder}/${name})
    add_custom_command(OUTPUT ${copy} COMMAND ${CMAKE_COMMAND} -E copy ${file} ${copy} DEPENDS ${file})
    target_sources(workbench_pages PRIVATE ${copy})
  endforeach()
  install(FILES ${ARGN} DESTINATION ${site}/${folder})
endfunction()

# d3-force comes after the modules that it needs, all in one script.
list(TRANSFORM d3_modules REPLACE "(.+)" "${D3_DIR}/d3-\\1/dist/d3-\\1.js")
add_custom_command(OUTPUT d3-force.js COMMAND ${CMAKE_COMMAND} -E cat ${d3_modules} > d3-force.js
  DEPENDS ${d3_modules})

file(GLOB_RECURSE pages CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/web
  web/*.html web/*.css web/*.js web/*.svg)
foreach(page IN LISTS pages)
  cmake_path(GET page PARENT_PATH folder)
  add_to_site(./${folder} web/${page})
endforeach()
add_to_site(vendor
  ${CODEMIRROR_DIR}/lib/codemirror.js ${CODEMIRROR_DIR}/lib/codemirror.css
  ${CODEMIRROR_DIR}/addon/hint/show-hint.js ${CODEMIRROR_DIR}/addon/hint/show-hint.css
  ${CODEMIRROR_DIR}/addon/edit/matchbrackets.js
  ${CHART_JS_DIR}/chart.min.js ${CMAKE_CURRENT_BINARY_DIR}/d3-force.js
  ${GENTIUM_DIR}/GentiumBookPlus-Regular.woff2 ${GENTIUM_DIR}/GentiumBookPlus-Italic.woff2
  ${GENTIUM_DIR}/GentiumBookPlus-Bold.woff2)
foreach(name IN LISTS bundled)
  file(REAL_PATH ${${name}_LICENCE} licence)
  install(FILES ${licence} DESTINATION share/doc/manuzio/licences RENAME ${name}.txt)
endforeach()
