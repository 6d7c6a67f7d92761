# The package `manuzio`, in build/python. It is left out where Python's headers are missing, and from a sanitizer's
# build, whose libraries a plain Python cannot load.

if(MANUZIO_SANITIZE)
  return()
elseif(SKBUILD)
  set(need REQUIRED)
else()
  # The system's Python has the system's pandas, and another on the PATH may not.
  set(Python_EXECUTABLE /usr/bin/python3 CACHE FILEPATH "The Python that the module is built for")
  # Installing the headers later then has CMake look again.
  file(GLOB headers CONFIGURE_DEPENDS /usr/include/python3*/Python.h /usr/include/pybind11/pybind11.h)
endif()
find_package(Python 3.10 ${need} COMPONENTS Interpreter Development.Module)
find_path(PYBIND11_INCLUDE_DIR pybind11/pybind11.h PATH_SUFFIXES pybind11/include ${need})
if(NOT Python_FOUND OR NOT PYBIND11_INCLUDE_DIR)
  manuzio_leave_out(python "the headers of Python or of pybind11")
  return()
endif()

set(package ${PROJECT_BINARY_DIR}/python/manuzio)
file(GLOB sources CONFIGURE_DEPENDS native/*.cpp)
Python_add_library(python_module MODULE WITH_SOABI ${sources})
target_include_directories(python_module SYSTEM PRIVATE ${PYBIND11_INCLUDE_DIR})
target_link_libraries(python_module PRIVATE manuzio::sdk manuzio::persistence)
target_compile_definitions(python_module PRIVATE MANUZIO_VERSION="${PROJECT_VERSION}")
set_target_properties(python_module PROPERTIES
  OUTPUT_NAME _native
  LIBRARY_OUTPUT_DIRECTORY ${package}
  CXX_VISIBILITY_PRESET hidden
  VISIBILITY_INLINES_HIDDEN ON
  UNITY_BUILD_MODE GROUP
  # The libraries as seen from a wheel, from the build folder, and from lib/python3/dist-packages.
  INSTALL_RPATH "$ORIGIN/lib;$ORIGIN/../../lib;$ORIGIN/../../..")
# pybind11 is slow to compile, so the files that use it go together.
set_source_files_properties(${sources} PROPERTIES UNITY_GROUP manuzio)
set_source_files_properties(native/conversion.cpp native/module.cpp native/session.cpp PROPERTIES UNITY_GROUP python)

file(GLOB modules CONFIGURE_DEPENDS manuzio/*.py manuzio/*.pyi manuzio/py.typed)
foreach(module IN LISTS modules)
  cmake_path(GET module FILENAME name)
  add_custom_command(OUTPUT ${package}/${name} DEPENDS ${module} VERBATIM
    COMMAND ${CMAKE_COMMAND} -E copy ${module} ${package}/${name})
  list(APPEND copies ${package}/${name})
endforeach()
add_custom_target(python_package ALL DEPENDS ${copies} python_module)

# An installed tree holds the package, whereas a wheel's package holds the tree: see pyproject.toml.
function(install_package destination)
  install(TARGETS python_module DESTINATION ${destination} ${ARGN})
  install(FILES ${modules} DESTINATION ${destination} ${ARGN})
endfunction()
install_package(lib/python3/dist-packages/manuzio COMPONENT python)
install_package(. COMPONENT wheel EXCLUDE_FROM_ALL)
