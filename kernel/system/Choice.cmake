# Chooses between linux/ and posix/, which define the same functions. MANUZIO_SYSTEM_FOLDER is the one chosen.

include(CheckCXXSymbolExists)
check_cxx_symbol_exists(__GLIBC__ cstdlib MANUZIO_HAS_GLIBC)
include(CMakeDependentOption)
cmake_dependent_option(MANUZIO_POSIX "Use none of Linux's and glibc's own interfaces" OFF "LINUX;MANUZIO_HAS_GLIBC" ON)

if(MANUZIO_POSIX)
  set(MANUZIO_SYSTEM_FOLDER ${CMAKE_CURRENT_LIST_DIR}/posix)
  add_compile_definitions(MANUZIO_POSIX)
else()
  set(MANUZIO_SYSTEM_FOLDER ${CMAKE_CURRENT_LIST_DIR}/linux)
endif()
include(${MANUZIO_SYSTEM_FOLDER}/Linking.cmake)
