find_package(CLI11 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp repl/*.cpp)
add_executable(manuzio ${sources} ${MANUZIO_SYSTEM_FOLDER}/huge_pages.cpp)
target_compile_definitions(manuzio PRIVATE MANUZIO_VERSION="${PROJECT_VERSION}")
target_include_directories(manuzio PRIVATE .)
set_target_properties(manuzio PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
target_link_libraries(manuzio PRIVATE manuzio_kernel CLI11::CLI11)

# CLI11 is slow to compile, so it stays out of the way of the other files.
set_source_files_properties(command_line.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -O1)

# The REPL opens this itself, so that no other command waits for libedit to load.
pkg_check_modules(libedit REQUIRED IMPORTED_TARGET libedit)
add_library(line_editor MODULE line_editor/line_editor.cpp)
set_target_properties(line_editor PROPERTIES
  PREFIX ""
  LIBRARY_OUTPUT_DIRECTORY ${CMAKE_LIBRARY_OUTPUT_DIRECTORY}/manuzio
  CXX_VISIBILITY_PRESET hidden)
target_include_directories(line_editor PRIVATE ../include)
target_link_libraries(line_editor PRIVATE PkgConfig::libedit)
add_dependencies(manuzio line_editor)
