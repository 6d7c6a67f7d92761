manuzio_add_bundle(planner)
