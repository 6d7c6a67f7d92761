cmake_minimum_required(VERSION 3.25)
project(Manuzio VERSION 0.2.0 LANGUAGES CXX)

# Conda gives Boost's headers without a CMake package, so CMake's own way of finding them is still needed.
if(POLICY CMP0167)
  cmake_policy(SET CMP0167 OLD)
endif()

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
option(MANUZIO_WERROR "As in CI: a warning is an error, and so is a plugin that is left out")
set(MANUZIO_SANITIZE "" CACHE STRING "With Clang: `address` (also undefined behaviour, and libFuzzer) or `thread`")
if(MANUZIO_SANITIZE STREQUAL "address")
  # The checks of a class or a function's type take each library's copy of a header's class for another.
  add_compile_options(-O1 -gline-tables-only -fsanitize=address,undefined,fuzzer-no-link
    -fno-sanitize=vptr,function -fno-sanitize-recover=all)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
elseif(MANUZIO_SANITIZE STREQUAL "thread")
  # Few tests run here, so optimising would take longer than it saves.
  add_compile_options(-O0 -gline-tables-only -fsanitize=thread)
  add_link_options(-fsanitize=thread)
elseif(MANUZIO_SANITIZE)
  message(FATAL_ERROR "MANUZIO_SANITIZE is `address` or `thread`, and not `${MANUZIO_SANITIZE}`")
else()
  add_compile_options(-Wall -Wextra -Wconversion $<$<BOOL:${MANUZIO_WERROR}>:-Werror>)
endif()
# Designated initialisers leave fields out on purpose, and GCC 12 misreports std::string's `+`.
add_compile_options(-Wno-missing-field-initializers $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
# Later ones suspect each reference from a call that is given a temporary, and each temporary in a branch of `?:`.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 13)
  add_compile_options(-Wno-dangling-reference -Wno-dangling-pointer)
endif()

# Parsing the standard library is most of the cost of compiling and linting a small file.
set(CMAKE_UNITY_BUILD ON CACHE BOOL "Compile several files of a target at once")
set(CMAKE_UNITY_BUILD_BATCH_SIZE 8)

# The build tree has the shape of an installed one, so the program finds its parts in one way.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
set(MANUZIO_BUNDLE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/manuzio/bundles)
# Otherwise CMake pads the search path with an empty entry, and libraries are sought in the current folder.
set(CMAKE_BUILD_WITH_INSTALL_RPATH ON)

include(cmake/Conda.cmake)
find_package(PkgConfig REQUIRED)
include(kernel/system/Choice.cmake)
include(cmake/LeavingOut.cmake)
include(cmake/ManuzioBundle.cmake)
include(cmake/Subfolders.cmake)
enable_testing()

manuzio_add_subfolders(${PROJECT_SOURCE_DIR})
include(cmake/DownwardIncludes.cmake)
include(packaging/Install.cmake)
