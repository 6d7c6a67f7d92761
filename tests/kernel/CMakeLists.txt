manuzio_add_script_test(kernel/repl repl_test.py)
