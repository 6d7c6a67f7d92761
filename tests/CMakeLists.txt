# A wheel has no tests.
if(SKBUILD)
  return()
endif()

find_package(GTest REQUIRED)
include(GoogleTest)

add_custom_target(tests)
set(CMAKE_BUILD_WITH_INSTALL_RPATH OFF)

# manuzio_add_tests(NAME SOURCES file... [LIBRARIES target...]) builds the GoogleTest program NAME_tests.
function(manuzio_add_tests name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES")
  set(target ${name}_tests)
  add_executable(${target} EXCLUDE_FROM_ALL ${arg_SOURCES})
  set_target_properties(${target} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
  target_compile_options(${target} PRIVATE -O0)
  target_compile_definitions(${target} PRIVATE MANUZIO_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_link_libraries(${target} PRIVATE ${arg_LIBRARIES} GTest::gmock GTest::gtest_main)
  gtest_discover_tests(${target} TEST_PREFIX ${name}/ DISCOVERY_MODE PRE_TEST)
  add_dependencies(tests ${target})
endfunction()

# manuzio_add_script_test(NAME FILE) runs a Python unittest file, which finds the program in $MANUZIO. What it compiles,
# it compiles as the program was.
set(as_built CXX=${CMAKE_CXX_COMPILER} CXXFLAGS=${CMAKE_CXX_FLAGS}
  MANUZIO_POSIX=$<BOOL:${MANUZIO_POSIX}> MANUZIO_WERROR=$<BOOL:${MANUZIO_WERROR}>)
function(manuzio_add_script_test name file)
  add_test(NAME ${name} COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/${file})
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT "MANUZIO=$<TARGET_FILE:manuzio>;PYTHONPATH=${PROJECT_SOURCE_DIR}/tests;${as_built}")
endfunction()

manuzio_add_subfolders(${CMAKE_CURRENT_SOURCE_DIR})

set(run_transcripts ${CMAKE_CURRENT_SOURCE_DIR}/run-transcripts $<TARGET_FILE:manuzio>)
file(GLOB transcripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
  bundles/*/*/*.mz plugins/*/*.mz kernel/*.mz)
foreach(transcript IN LISTS transcripts)
  add_test(NAME ${transcript} COMMAND ${run_transcripts} ${CMAKE_CURRENT_SOURCE_DIR}/${transcript})
endforeach()
file(GLOB pages CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/docs/*/*.md)
foreach(page IN LISTS pages)
  file(STRINGS ${PROJECT_SOURCE_DIR}/${page} examples REGEX "^```manuzio$")
  if(examples)
    add_test(NAME ${page} COMMAND ${run_transcripts} ${PROJECT_SOURCE_DIR}/${page})
  endif()
endforeach()
