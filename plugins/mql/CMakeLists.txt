manuzio_add_bundle(mql LIBRARIES manuzio::persistence)
set_target_properties(mql PROPERTIES UNITY_BUILD_BATCH_SIZE 0)

# Importing is a bundle of its own, so that a query loads no importer.
add_subdirectory(dumps)
