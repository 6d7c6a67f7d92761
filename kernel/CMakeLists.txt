find_package(Boost 1.81 REQUIRED)
find_package(spdlog REQUIRED)
find_package(Threads REQUIRED)
find_package(yaml-cpp REQUIRED)

add_library(manuzio_kernel SHARED)
set_target_properties(manuzio_kernel PROPERTIES OUTPUT_NAME manuzio EXPORT_NAME kernel VISIBILITY_INLINES_HIDDEN ON)
target_include_directories(manuzio_kernel
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:include>
  PRIVATE .)
target_compile_features(manuzio_kernel PUBLIC cxx_std_20)
# A value is written as two words; copying it as one vector just after would stall the processor.
target_compile_options(manuzio_kernel PUBLIC -fno-tree-slp-vectorize)
target_compile_definitions(manuzio_kernel PRIVATE BOOST_DLL_USE_STD_FS)
# As shared libraries, spdlog and fmt would be loaded at every start for the sake of `-v`.
set_source_files_properties(loader/log.cpp PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON COMPILE_DEFINITIONS FMT_HEADER_ONLY COMPILE_OPTIONS -O1)
target_compile_options(manuzio_kernel PRIVATE -fno-semantic-interposition)
target_link_libraries(manuzio_kernel PRIVATE Boost::headers spdlog::spdlog_header_only Threads::Threads yaml-cpp ${CMAKE_DL_LIBS})
_manuzio_link_kernel(manuzio_kernel)

set_target_properties(manuzio_kernel PROPERTIES UNITY_BUILD_MODE GROUP)
foreach(folder syntax typing runtime loader assembly vocabulary ${MANUZIO_SYSTEM_FOLDER})
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  list(FILTER sources EXCLUDE REGEX /huge_pages.cpp$) # That one is the program's.
  cmake_path(GET folder FILENAME group)
  target_sources(manuzio_kernel PRIVATE ${sources})
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${group})
endforeach()

# What a bundle builds against: the kernel, and the public headers of the standard bundles.
add_library(manuzio_sdk INTERFACE)
add_library(manuzio::sdk ALIAS manuzio_sdk)
set_target_properties(manuzio_sdk PROPERTIES EXPORT_NAME sdk)
target_include_directories(manuzio_sdk INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/bundles/include> $<INSTALL_INTERFACE:include/manuzio/bundles>)
target_link_libraries(manuzio_sdk INTERFACE manuzio_kernel)

add_subdirectory(host)
add_subdirectory(indexer)
