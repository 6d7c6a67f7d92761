find_package(LibXml2 REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter)

# libxml2 knows only the 253 entity names of HTML 4, and editions use the rest too. Python has them all.
set(entities ${CMAKE_CURRENT_BINARY_DIR}/html_entities.inc)
execute_process(COMMAND ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/html_entities.py ${entities}.new
  COMMAND_ERROR_IS_FATAL ANY)
file(COPY_FILE ${entities}.new ${entities} ONLY_IF_DIFFERENT)

manuzio_add_bundle(xml LIBRARIES LibXml2::LibXml2)
target_include_directories(xml PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
