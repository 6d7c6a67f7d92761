manuzio_add_script_test(format/fixtures fixtures_test.py)
