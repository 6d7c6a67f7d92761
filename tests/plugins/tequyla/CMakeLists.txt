manuzio_add_tests(tequyla SOURCES guards_test.cpp search_test.cpp types_test.cpp LIBRARIES manuzio::sdk)
