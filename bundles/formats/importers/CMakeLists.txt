find_package(ICU REQUIRED COMPONENTS uc)
find_package(yaml-cpp REQUIRED)
pkg_check_modules(xxhash REQUIRED IMPORTED_TARGET libxxhash)

# ICU names a few hundred languages, and a linguist may work on any of the thousands that have a code.
find_file(ISO_639_3 iso_639-3.json PATH_SUFFIXES share/iso-codes/json REQUIRED)
file(STRINGS ${ISO_639_3} lines REGEX "\"(alpha_[23]|bibliographic)\":")
string(REGEX REPLACE "[^;]*: \"([a-z]+)\"[^;]*;?" "\\1 " language_codes "${lines}")
file(CONFIGURE OUTPUT language_codes.inc CONTENT "\" ${language_codes}\"\n")

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
manuzio_add_bundle(importers SOURCES ${sources} LIBRARIES manuzio::persistence ICU::uc yaml-cpp PkgConfig::xxhash)
target_include_directories(importers PRIVATE . ${CMAKE_CURRENT_BINARY_DIR})
