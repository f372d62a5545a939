# Defines wigner::c and wigner::c_static, for the build tree and for an installation.
function(wigner_import_c folder soname static includes system_libraries)
  set(prefix "")
  if(APPLE)
    set(prefix "@rpath/")
  endif()
  add_library(wigner::c SHARED IMPORTED ${ARGN})
  set_target_properties(wigner::c PROPERTIES
    IMPORTED_LOCATION "${folder}/${soname}"
    IMPORTED_SONAME "${prefix}${soname}"
    INTERFACE_INCLUDE_DIRECTORIES "${includes}")
  add_library(wigner::c_static STATIC IMPORTED ${ARGN})
  set_target_properties(wigner::c_static PROPERTIES
    IMPORTED_LOCATION "${folder}/${static}"
    INTERFACE_INCLUDE_DIRECTORIES "${includes}"
    INTERFACE_LINK_LIBRARIES "${system_libraries}")
endfunction()
