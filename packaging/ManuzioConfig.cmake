# find_package(Manuzio) gives the functions of ManuzioBundle.cmake and these targets:
#
#   manuzio::sdk           the kernel, and the public headers of the standard bundles
#   manuzio::persistence   the textual repository
#   manuzio::manuzio       the program

include(${CMAKE_CURRENT_LIST_DIR}/ManuzioTargets.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/Linking.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/ManuzioBundle.cmake)
