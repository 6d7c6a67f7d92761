if(NOT TARGET workbench)
  return()
endif()

# The first Python on the path may be one that does not see the system's packages, of which Selenium is one.
find_program(SYSTEM_PYTHON python3 PATHS /usr/bin NO_DEFAULT_PATH)
find_program(SYSTEM_PYTHON python3 REQUIRED)

file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.py)
foreach(script IN LISTS scripts)
  string(REPLACE _test.py "" name workbench/${script})
  add_test(NAME ${name} COMMAND ${SYSTEM_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/${script})
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT "MANUZIO=$<TARGET_FILE:manuzio>;PYTHONPATH=${PROJECT_SOURCE_DIR}/tests;WORKBOOKS=${xlsxwriter_FOUND}")
endforeach()
