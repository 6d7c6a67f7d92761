manuzio_add_tests(dl SOURCES dl_test.cpp LIBRARIES manuzio::sdk)
add_dependencies(dl_tests dl_plugin)
manuzio_add_script_test(dl/files files_test.py)
