manuzio_add_script_test(building/packages packages_test.py)
if(TARGET workbench)
  manuzio_add_script_test(building/options options_test.py)
endif()
