cmake_minimum_required(VERSION 3.25)
project(embedding LANGUAGES CXX)

find_package(Manuzio REQUIRED)
add_executable(embedding embedding.cpp)
target_link_libraries(embedding PRIVATE manuzio::sdk)
