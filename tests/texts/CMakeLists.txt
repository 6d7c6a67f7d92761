# Texts in and out: the bundles encodings, xml, importers, exporters, conllu, standoff and inspection.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
manuzio_add_tests(texts SOURCES ${sources} LIBRARIES manuzio::sdk manuzio::persistence)
set_target_properties(texts_tests PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
target_include_directories(texts_tests PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_definitions(texts_tests PRIVATE MANUZIO_BINARY_DIR="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
