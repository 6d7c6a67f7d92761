manuzio_add_script_test(plugins/dates/storing storing_test.py)
