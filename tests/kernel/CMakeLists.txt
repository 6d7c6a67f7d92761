manuzio_add_script_test(kernel/repl repl_test.py)
manuzio_add_script_test(kernel/bundles bundles_test.py)
manuzio_add_script_test(kernel/host host_test.py)
manuzio_add_script_test(kernel/properties properties_test.py)
