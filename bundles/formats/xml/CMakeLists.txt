find_package(LibXml2 REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter)

# libxml2 knows only the 253 entity names of HTML 4, and editions use the rest too. Python has them all.
# Each becomes a string literal: a line end, `name=references` and a zero.
execute_process(COMMAND_ERROR_IS_FATAL ANY OUTPUT_VARIABLE entities COMMAND ${Python3_EXECUTABLE} -c [[
from html.entities import html5
for name, text in html5.items():
    if name.endswith(";"):
        print('"\\n%s=%s\\0"' % (name[:-1], "".join("&#%d;" % ord(c) for c in text)))
]])
file(GENERATE OUTPUT html_entities.inc CONTENT "${entities}")

manuzio_add_bundle(xml LIBRARIES LibXml2::LibXml2)
target_include_directories(xml PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
# Later versions deprecate the automata and the fields of declarations, and offer nothing else to read a DTD with.
if(LIBXML2_VERSION_STRING VERSION_GREATER_EQUAL 2.10)
  target_compile_options(xml PRIVATE -Wno-deprecated-declarations)
endif()
