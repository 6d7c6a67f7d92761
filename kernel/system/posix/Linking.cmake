# Any linker's defaults will do. This is installed beside ManuzioBundle.cmake.

function(_manuzio_link_bundle target)
endfunction()

function(_manuzio_link_library target)
endfunction()

function(_manuzio_link_kernel target)
endfunction()
