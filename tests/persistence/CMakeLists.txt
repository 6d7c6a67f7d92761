file(GLOB sources CONFIGURE_DEPENDS *.cpp)
manuzio_add_tests(persistence SOURCES ${sources} LIBRARIES manuzio::persistence)
target_include_directories(persistence_tests PRIVATE ${PROJECT_SOURCE_DIR}/persistence/src)
