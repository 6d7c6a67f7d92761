find_package(CLI11 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(manuzio ${sources})
target_compile_definitions(manuzio PRIVATE MANUZIO_VERSION="${PROJECT_VERSION}")
target_link_libraries(manuzio PRIVATE manuzio_kernel CLI11::CLI11)

# CLI11 is slow to compile, so it stays out of the way of the other files.
set_source_files_properties(command_line.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -O1)
