# It builds as part of Manuzio, and alone against an installed one.
cmake_minimum_required(VERSION 3.25)
if(CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  project(lenient LANGUAGES CXX)
  find_package(Manuzio REQUIRED)
endif()

manuzio_add_bundle(lenient)
