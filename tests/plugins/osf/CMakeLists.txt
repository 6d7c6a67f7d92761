manuzio_add_tests(osf SOURCES algebra_test.cpp limits_test.cpp storage_test.cpp taxonomy_test.cpp
                  LIBRARIES manuzio::sdk)
add_dependencies(osf_tests osf)
