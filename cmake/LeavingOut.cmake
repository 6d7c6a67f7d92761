# manuzio_leave_out(NAME WHAT) says that the plugin NAME is not built for lack of WHAT, and takes it out of the build's
# copy of the standard variant, which config/ has made by then. Its tests go with it, so CI must not let that pass.
function(manuzio_leave_out name what)
  set(level NOTICE)
  if(MANUZIO_WERROR)
    set(level SEND_ERROR)
  endif()
  message(${level} "The plugin `${name}` is left out, for lack of ${what}.\n"
    "To have it, install what is missing and run `cmake ${PROJECT_BINARY_DIR}`.")

  set(variant ${PROJECT_BINARY_DIR}/share/manuzio/config/standard.yaml)
  file(READ ${variant} text)
  string(REGEX REPLACE "  - ${name}\\??\n" "" text "${text}")
  file(WRITE ${variant} "${text}")
endfunction()
