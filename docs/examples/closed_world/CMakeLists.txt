cmake_minimum_required(VERSION 3.25)
project(closed_world LANGUAGES CXX)

find_package(Manuzio REQUIRED)
manuzio_add_bundle(closed_world)

enable_testing()
manuzio_add_transcripts(closed_world closed_world.mz)
