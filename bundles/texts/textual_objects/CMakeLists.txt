# Conda has no libstemmer, and its compiler looks neither among the system's headers nor in Debian's folder of libraries.
find_library(stemmer_library stemmer PATH_SUFFIXES ${CMAKE_SYSTEM_PROCESSOR}-linux-gnu REQUIRED)
find_path(stemmer_headers libstemmer.h PATH_SUFFIXES libstemmer REQUIRED)
if(NOT stemmer_headers IN_LIST CMAKE_CXX_IMPLICIT_INCLUDE_DIRECTORIES)
  add_compile_options(-idirafter${stemmer_headers})
endif()

manuzio_add_bundle(textual_objects LIBRARIES manuzio::persistence)
manuzio_add_companion(textual_objects snowball SOURCES snowball/snowball.cpp LIBRARIES ${stemmer_library})
