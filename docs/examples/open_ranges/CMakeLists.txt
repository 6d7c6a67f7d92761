cmake_minimum_required(VERSION 3.25)
project(open_ranges LANGUAGES CXX)

find_package(Manuzio REQUIRED)
manuzio_add_bundle(open_ranges)

enable_testing()
manuzio_add_transcripts(open_ranges open_ranges.mz)
