# Finds what the workbench alone needs, and lists in `missing` what is not there. `bundled` names the web files.

set(missing)
set(bundled)

# Debian builds cpp-httplib as a library, and others give its header with a CMake package.
pkg_check_modules(cpp_httplib QUIET IMPORTED_TARGET cpp-httplib)
set(httplib PkgConfig::cpp_httplib)
if(NOT cpp_httplib_FOUND)
  find_package(httplib QUIET)
  set(httplib httplib::httplib)
endif()
if(NOT TARGET ${httplib})
  list(APPEND missing cpp-httplib)
endif()

pkg_check_modules(sodium QUIET IMPORTED_TARGET libsodium)
if(NOT sodium_FOUND)
  list(APPEND missing libsodium)
endif()

# Not every system has it, and only the format `xlsx` needs it.
pkg_check_modules(xlsxwriter QUIET IMPORTED_TARGET xlsxwriter)

# Sets `variable` to the folder that has `file`, and NAME_LICENCE to the licence, without which nothing may be copied.
# Both are sought as Debian's `package` has them, and as their makers ship them, for a folder that the user names.
function(find_web_files variable name file place package)
  find_path(${variable} ${file} PATH_SUFFIXES share/${place})
  set(bundled ${bundled} ${name} PARENT_SCOPE)
  set(folder ${${variable}})
  if(NOT EXISTS ${folder}/${file})
    set(missing ${missing} "${name} (${variable} is the folder that has ${file})" PARENT_SCOPE)
    return()
  endif()
  string(REPLACE /share/${place} /share/doc/${package} documents ${folder})
  find_file(${name}_LICENCE NAMES copyright LICENSE LICENSE.md OFL.txt
    PATHS ${documents} ${folder}/${name} ${folder} ${folder}/.. NO_DEFAULT_PATH)
  if(NOT ${name}_LICENCE)
    set(missing ${missing} "the licence of ${name} (${name}_LICENCE is its file)" PARENT_SCOPE)
  endif()
endfunction()
find_web_files(CODEMIRROR_DIR CodeMirror lib/codemirror.js javascript/codemirror libjs-codemirror)
find_web_files(CHART_JS_DIR Chart.js chart.min.js javascript/chart.js libjs-chart.js)
find_web_files(GENTIUM_DIR Gentium GentiumBookPlus-Regular.woff2 fonts-sil-gentiumplus/woff2 fonts-sil-gentiumplus)
set(d3_modules collection dispatch quadtree timer force)
foreach(module IN LISTS d3_modules)
  find_web_files(D3_DIR d3-${module} d3-${module}/dist/d3-${module}.js nodejs node-d3-${module})
endforeach()
