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
set(built "${PROJECT_BINARY_DIR}/lib")
string(COMPARE EQUAL "${CMAKE_EXECUTABLE_FORMAT}" ELF is_elf)
set(soname "${shared_name}")
if(is_elf)
  # The number is that of the interface, which only ever gains names.
  string(APPEND soname .0)
endif()
set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/wigner")
set(module_folder "${CMAKE_INSTALL_LIBDIR}/wigner/modules")
set(source_folder "${CMAKE_INSTALL_INCLUDEDIR}/wigner")
# What Rust's standard library needs beside the static library.
set(system_libraries pthread m ${CMAKE_DL_LIBS})

add_custom_target(wigner_cargo ALL
  COMMAND "${CMAKE_COMMAND}" "-DCARGO=${WIGNER_CARGO}" "-DTARGET_DIR=${WIGNER_CARGO_TARGET_DIR}" "-DOUTPUT=${built}"
    "-DSHARED=${shared_name}" "-DSONAME=${soname}" "-DSTATIC=${static_name}" "-DIS_ELF=${is_elf}"
    "-DLINKER=${CMAKE_LINKER}" "-DOBJCOPY=${CMAKE_OBJCOPY}" "-DAR=${CMAKE_AR}"
    -P "${PROJECT_SOURCE_DIR}/cmake/build-libraries.cmake"
  BYPRODUCTS "${built}/${soname}" "${built}/${static_name}"
  WORKING_DIRECTORY "${workspace}"
  USES_TERMINAL)

include("${PROJECT_SOURCE_DIR}/cmake/wigner-targets.cmake")
wigner_import_c("${built}" "${soname}" "${static_name}" "${PROJECT_SOURCE_DIR}/include" "${system_libraries}" GLOBAL)
add_dependencies(wigner::c wigner_cargo)
add_dependencies(wigner::c_static wigner_cargo)

install(FILES include/wigner.h DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(FILES "${built}/${soname}" "${built}/${shared_name}" "${built}/${static_name}" DESTINATION "${CMAKE_INSTALL_LIBDIR}")
install(FILES "${workspace}/LICENSE-MIT" "${workspace}/LICENSE-APACHE" "${workspace}/THIRD-PARTY-NOTICES.txt"
  DESTINATION "${CMAKE_INSTALL_DATAROOTDIR}/doc/wigner")
set(packages wigner)

# One file, in the order of use, so that it can be compiled by hand with any compiler.
set(source "")
foreach(part base plans values matrices sums arrays layouts transform projection coupling module)
  file(READ "fortran/${part}.f90" text)
  string(APPEND source "${text}\n")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "fortran/${part}.f90")
endforeach()
file(CONFIGURE OUTPUT wigner.f90 CONTENT "@source@" @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/wigner.f90" DESTINATION "${source_folder}")
# A compiler looks for modules beside the source first, so none that the source uses may stand there.
install(CODE "
  file(GLOB stale \"\$ENV{DESTDIR}\${CMAKE_INSTALL_PREFIX}/${source_folder}/wigner_*.mod\")
  foreach(module IN LISTS stale)
    file(REMOVE \"\${module}\")
  endforeach()")

if(WIGNER_FORTRAN)
  enable_language(Fortran)
  add_library(wigner_fortran STATIC "${PROJECT_BINARY_DIR}/wigner.f90")
  add_library(wigner::fortran ALIAS wigner_fortran)
  set_target_properties(wigner_fortran PROPERTIES
    Fortran_MODULE_DIRECTORY "${PROJECT_BINARY_DIR}/modules"
    EXPORT_NAME fortran
    POSITION_INDEPENDENT_CODE ON)
  target_compile_options(wigner_fortran PRIVATE $<$<CONFIG:>:-O2>)
  target_include_directories(wigner_fortran PUBLIC
    "$<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/modules>" "$<INSTALL_INTERFACE:${module_folder}>")
  target_link_libraries(wigner_fortran PUBLIC wigner::c_static)

  install(TARGETS wigner_fortran EXPORT wigner-fortran DESTINATION "${CMAKE_INSTALL_LIBDIR}")
  install(EXPORT wigner-fortran NAMESPACE wigner:: DESTINATION "${package_folder}")
  export(EXPORT wigner-fortran NAMESPACE wigner::)
  install(DIRECTORY "${PROJECT_BINARY_DIR}/modules/" DESTINATION "${module_folder}")
  if(CMAKE_Fortran_COMPILER_ID STREQUAL GNU)
    # For makefiles that name this folder. gfortran's wigner.mod needs no other.
    install(FILES "${PROJECT_BINARY_DIR}/modules/wigner.mod" DESTINATION "${source_folder}")
  endif()
  list(APPEND packages wigner-fortran)
endif()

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
