# What `cmake --install` and the Debian package hold. Bundles and configurations install themselves.

set_target_properties(manuzio PROPERTIES INSTALL_RPATH "$ORIGIN/../lib")
# The number is the SDK's binary version, as in the symbol of `register_bundle`.
set_target_properties(manuzio_kernel manuzio_persistence PROPERTIES SOVERSION 2)
install(TARGETS manuzio manuzio_kernel manuzio_persistence manuzio_sdk EXPORT ManuzioTargets
  RUNTIME DESTINATION bin
  LIBRARY DESTINATION lib)
install(TARGETS line_editor DESTINATION lib/manuzio)

# Every header in these three folders is a promise.
install(DIRECTORY kernel/include/ persistence/include/ DESTINATION include)
install(DIRECTORY bundles/include/ DESTINATION include/manuzio/bundles)

include(CMakePackageConfigHelpers)
write_basic_package_version_file(ManuzioConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(EXPORT ManuzioTargets NAMESPACE manuzio:: DESTINATION lib/cmake/Manuzio)
install(FILES packaging/ManuzioConfig.cmake cmake/ManuzioBundle.cmake cmake/run_transcript.cmake
  ${MANUZIO_SYSTEM_FOLDER}/Linking.cmake ${PROJECT_BINARY_DIR}/ManuzioConfigVersion.cmake DESTINATION lib/cmake/Manuzio)

install(FILES packaging/manuzio.1 DESTINATION share/man/man1)
install(FILES packaging/completion.bash DESTINATION share/bash-completion/completions RENAME manuzio)
install(FILES packaging/vscode/package.json packaging/vscode/language.json packaging/vscode/extension.js
  DESTINATION share/manuzio/vscode)
install(DIRECTORY docs/ DESTINATION share/doc/manuzio)
install(DIRECTORY plugins/dates DESTINATION share/doc/manuzio/examples)

# Parts of these are compiled in, so their notices go along where Debian has them. The workbench installs its own.
foreach(package IN ITEMS iso-codes libcli11-dev libfmt-dev libhwy-dev libspdlog-dev libxxhash-dev nlohmann-json3-dev
    pybind11-dev)
  string(REGEX REPLACE "^lib|3?-dev$" "" name ${package})
  file(REAL_PATH /usr/share/doc/${package}/copyright notice)
  install(FILES ${notice} DESTINATION share/doc/manuzio/licences RENAME ${name}.txt OPTIONAL)
endforeach()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME manuzio)
set(CPACK_PACKAGE_CONTACT "The Manuzio project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "typed language for studying annotated texts")
set(CPACK_PACKAGE_DESCRIPTION "Imports editions with overlapping structures into a SQLite repository,
queries and annotates them, and has an SDK for extending the language.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION text)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "cmake (>= 3.25), g++ (>= 4:12)")
include(CPack)
