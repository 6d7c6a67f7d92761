# These run under the Python that the module was built for, by pytest.
if(NOT TARGET python_module)
  return()
endif()
file(GLOB files CONFIGURE_DEPENDS *_test.py)
foreach(file IN LISTS files)
  cmake_path(GET file STEM name)
  string(REGEX REPLACE "_test$" "" name python/${name})
  add_test(NAME ${name} COMMAND ${Python_EXECUTABLE} -B -m pytest -q -p no:cacheprovider ${file})
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT "MANUZIO=$<TARGET_FILE:manuzio>;PYTHONPATH=${PROJECT_BINARY_DIR}/python:${PROJECT_SOURCE_DIR}/tests"
    SKIP_REGULAR_EXPRESSION "\n[0-9]+ skipped in")
endforeach()
