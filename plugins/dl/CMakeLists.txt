# A target called `dl` would stand in for the system library of that name.
manuzio_add_bundle(dl TARGET dl_plugin)
