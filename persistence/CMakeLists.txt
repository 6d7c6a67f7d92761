find_package(SQLite3 REQUIRED)
# Later versions of CMake deprecate the name that is all that earlier ones have.
if(NOT TARGET SQLite3::SQLite3)
  add_library(SQLite3::SQLite3 ALIAS SQLite::SQLite3)
endif()
find_package(Threads REQUIRED)
pkg_check_modules(zstd REQUIRED IMPORTED_TARGET libzstd)
pkg_check_modules(xxhash REQUIRED IMPORTED_TARGET libxxhash)
pkg_check_modules(hwy REQUIRED libhwy)

add_library(manuzio_persistence SHARED)
add_library(manuzio::persistence ALIAS manuzio_persistence)
set_target_properties(manuzio_persistence PROPERTIES EXPORT_NAME persistence)
target_include_directories(manuzio_persistence PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:include>)
_manuzio_link_library(manuzio_persistence)

# The private headers of every layer, for tests.
add_library(persistence_internals INTERFACE)

# persistence_layer(NAME HEADERS name... [LIBRARIES target...]) compiles src/NAME into the library. The layer can
# include its own headers and those of the layers before it. The public headers share one folder, so it is
# given links to those that HEADERS names.
function(persistence_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "HEADERS;LIBRARIES")
  set(links ${CMAKE_CURRENT_BINARY_DIR}/${name})
  file(REMOVE_RECURSE ${links})
  file(MAKE_DIRECTORY ${links}/manuzio/persistence)
  foreach(header IN LISTS arg_HEADERS)
    set(path manuzio/persistence/${header}.hpp)
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/include/${path} ${links}/${path} SYMBOLIC)
  endforeach()
  set(layer_includes ${CMAKE_CURRENT_SOURCE_DIR}/src/${name} ${links} ${layer_includes})
  set(layer_includes ${layer_includes} PARENT_SCOPE)

  set(target persistence_${name})
  file(GLOB sources CONFIGURE_DEPENDS src/${name}/*.cpp)
  add_library(${target} OBJECT ${sources})
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_include_directories(${target} PRIVATE ${layer_includes})
  target_link_libraries(${target} PRIVATE ${arg_LIBRARIES})
  # Calls within the library are direct, and may be inlined: it is asked about every object of a loop.
  target_compile_options(${target} PRIVATE -fno-semantic-interposition -fvisibility-inlines-hidden)

  target_sources(manuzio_persistence PRIVATE $<TARGET_OBJECTS:${target}>)
  target_link_libraries(manuzio_persistence PRIVATE ${arg_LIBRARIES})
  target_include_directories(persistence_internals INTERFACE src/${name})
endfunction()

persistence_layer(file
  HEADERS datum error identity renaming repetition schema
  LIBRARIES SQLite3::SQLite3 PkgConfig::xxhash Threads::Threads)
set_source_files_properties(src/file/wide_checksum.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
  COMPILE_OPTIONS $<$<STREQUAL:${CMAKE_SYSTEM_PROCESSOR},x86_64>:-mavx2>)
persistence_layer(columns
  HEADERS change coded_column column column_reader import lane_places object_table posting_lists repository
    source_attributes vector_targets work
  LIBRARIES PkgConfig::xxhash PkgConfig::zstd)
# Highway's headers alone: vector_targets.hpp says why. They have a file include itself for each target.
target_include_directories(persistence_columns SYSTEM PRIVATE ${hwy_INCLUDE_DIRS})
set_source_files_properties(src/columns/bit_packing.cpp src/columns/number_scans.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
persistence_layer(navigation
  HEADERS description navigation)
persistence_layer(annotations
  HEADERS agreement annotation blinding comparison in_force layer marks)
persistence_layer(revisions
  HEADERS compaction pull replacement undo)
