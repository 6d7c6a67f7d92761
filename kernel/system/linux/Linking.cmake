# What GNU's linker, and those that take its options, are asked for. This is installed beside ManuzioBundle.cmake.

function(_manuzio_link_bundle target)
  # A call into another bundle must fail here, and not when a user loads it.
  # The sanitizers' own functions are in the program, so their build cannot check this.
  target_link_options(${target} PRIVATE LINKER:--as-needed $<$<NOT:$<BOOL:${MANUZIO_SANITIZE}>>:LINKER:--no-undefined>)
  # Fewer mappings and fewer symbols to look up make it quicker to load.
  target_link_options(${target} PRIVATE LINKER:-z,noseparate-code LINKER:-Bsymbolic)
endfunction()

function(_manuzio_link_library target)
  target_link_options(${target} PRIVATE LINKER:-Bsymbolic-functions LINKER:-z,noseparate-code)
endfunction()

function(_manuzio_link_kernel target)
  _manuzio_link_library(${target})
  target_link_options(${target} PRIVATE
    LINKER:--version-script=${CMAKE_CURRENT_FUNCTION_LIST_DIR}/exports.map LINKER:--as-needed)
endfunction()
