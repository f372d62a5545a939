# Builds the C library with cargo, and the Fortran module if there is a compiler for it.
cmake_minimum_required(VERSION 3.20)

get_filename_component(workspace "${CMAKE_CURRENT_LIST_DIR}/../.." ABSOLUTE)
file(STRINGS "${workspace}/Cargo.toml" version REGEX "^version = ")
string(REGEX MATCH "[0-9.]+" version "${version}")
project(wigner VERSION ${version} LANGUAGES C)

include(CheckLanguage)
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

find_program(WIGNER_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin" REQUIRED)
set(WIGNER_CARGO_TARGET_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Where cargo builds")
check_language(Fortran)
if(CMAKE_Fortran_COMPILER)
  option(WIGNER_FORTRAN "Build the Fortran module" ON)
else()
  option(WIGNER_FORTRAN "Build the Fortran module" OFF)
  message(STATUS "wigner: no Fortran compiler, so only the C library is built")
endif()

set(shared_name "${CMAKE_SHARED_LIBRARY_PREFIX}wigner${CMAKE_SHARED_LIBRARY_SUFFIX}")
set(static_name "${CMAKE_STATIC_LIBRARY_PREFIX}wigner${CMAKE_STATIC_LIBRARY_SUFFIX}")
set(built "${WIGNER_CARGO_TARGET_DIR}/release")
# What Rust's standard library needs beside the static library.
set(system_libraries pthread m ${CMAKE_DL_LIBS})

add_custom_target(wigner_cargo ALL
  COMMAND "${WIGNER_CARGO}" build --release --locked --package wigner-c --target-dir "${WIGNER_CARGO_TARGET_DIR}"
  BYPRODUCTS "${built}/${shared_name}" "${built}/${static_name}"
  WORKING_DIRECTORY "${workspace}"
  USES_TERMINAL)

include("${PROJECT_SOURCE_DIR}/cmake/wigner-targets.cmake")
wigner_import_c("${built}/${shared_name}" "${built}/${static_name}" "${PROJECT_SOURCE_DIR}/include" "${system_libraries}" GLOBAL)
add_dependencies(wigner::c wigner_cargo)
add_dependencies(wigner::c_static wigner_cargo)

install(FILES include/wigner.h DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(FILES "${built}/${shared_name}" "${built}/${static_name}" DESTINATION "${CMAKE_INSTALL_LIBDIR}")
set(packages wigner)

if(WIGNER_FORTRAN)
  enable_language(Fortran)
  # One file, in the order of use, so that it can be compiled by hand with any other compiler.
  set(source "")
  foreach(part base values matrices sums layouts transform projection module)
    file(READ "fortran/${part}.f90" text)
    string(APPEND source "${text}\n")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "fortran/${part}.f90")
  endforeach()
  file(CONFIGURE OUTPUT wigner.f90 CONTENT "@source@" @ONLY)

  add_library(wigner_fortran STATIC "${PROJECT_BINARY_DIR}/wigner.f90")
  add_library(wigner::fortran ALIAS wigner_fortran)
  set_target_properties(wigner_fortran PROPERTIES
    Fortran_MODULE_DIRECTORY "${PROJECT_BINARY_DIR}/modules"
    POSITION_INDEPENDENT_CODE ON)
  target_compile_options(wigner_fortran PRIVATE $<$<CONFIG:>:-O2>)
  target_include_directories(wigner_fortran PUBLIC "${PROJECT_BINARY_DIR}/modules")
  target_link_libraries(wigner_fortran PUBLIC wigner::c_static)

  install(TARGETS wigner_fortran DESTINATION "${CMAKE_INSTALL_LIBDIR}")
  install(DIRECTORY "${PROJECT_BINARY_DIR}/modules/" DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/wigner")
  install(FILES "${PROJECT_BINARY_DIR}/wigner.f90" DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/wigner")
  list(APPEND packages wigner-fortran)
endif()

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/wigner")
configure_package_config_file(cmake/wigner-config.cmake.in wigner-config.cmake
  INSTALL_DESTINATION "${package_folder}"
  PATH_VARS CMAKE_INSTALL_LIBDIR CMAKE_INSTALL_INCLUDEDIR)
# A program written against one release keeps working in every later one.
write_basic_package_version_file(wigner-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/wigner-targets.cmake "${PROJECT_BINARY_DIR}/wigner-config.cmake"
  "${PROJECT_BINARY_DIR}/wigner-config-version.cmake" DESTINATION "${package_folder}")

# The paths are relative to the file, so that `cmake --install --prefix` works.
file(RELATIVE_PATH to_includes "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
list(JOIN system_libraries " -l" private_flags)
foreach(package IN LISTS packages)
  configure_file("cmake/${package}.pc.in" "${package}.pc" @ONLY)
  install(FILES "${PROJECT_BINARY_DIR}/${package}.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
endforeach()
