# Only `make fuzz` links it, but every build knows of it, so that it is linted.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(fuzzer EXCLUDE_FROM_ALL ${sources})
set_target_properties(fuzzer PROPERTIES UNITY_BUILD OFF RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
target_link_libraries(fuzzer PRIVATE manuzio::sdk manuzio::persistence persistence_internals)
target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
