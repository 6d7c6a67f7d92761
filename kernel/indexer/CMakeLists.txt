add_executable(indexer main.cpp)
set_target_properties(indexer PROPERTIES RUNTIME_OUTPUT_DIRECTORY . BUILD_WITH_INSTALL_RPATH OFF)
target_include_directories(indexer PRIVATE ..)
target_link_libraries(indexer PRIVATE manuzio_kernel)

set(places bundles/*/*/bundle.yaml plugins/*/bundle.yaml plugins/*/*/bundle.yaml)
list(TRANSFORM places PREPEND ${PROJECT_SOURCE_DIR}/)
file(GLOB manifests CONFIGURE_DEPENDS ${places})
set(index ${MANUZIO_BUNDLE_OUTPUT_DIRECTORY}.index)
add_custom_command(OUTPUT ${index} COMMAND indexer ${manifests} > ${index} DEPENDS indexer ${manifests})

set(variant ${PROJECT_BINARY_DIR}/share/manuzio/config/standard.yaml)
cmake_path(REPLACE_FILENAME index variant.index OUTPUT_VARIABLE variant_index)
add_custom_command(OUTPUT ${variant_index} COMMAND indexer --variant ${variant} > ${variant_index}
  DEPENDS indexer ${variant})

add_custom_target(manifest_index ALL DEPENDS ${index} ${variant_index})
install(FILES ${index} ${variant_index} DESTINATION lib/manuzio)
