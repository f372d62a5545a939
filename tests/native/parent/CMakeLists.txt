# A user's project, with wigner INSTALLED or as a folder.
cmake_minimum_required(VERSION 3.20)
project(parent LANGUAGES C Fortran)

if(INSTALLED)
  find_package(wigner REQUIRED COMPONENTS fortran)
else()
  add_subdirectory(../../../crates/wigner-c wigner)
endif()

add_executable(digits ../digits.f90)
target_link_libraries(digits PRIVATE wigner::fortran)

add_library(physics INTERFACE)
target_link_libraries(physics INTERFACE wigner::fortran)
install(TARGETS physics EXPORT parent)
install(EXPORT parent DESTINATION lib/cmake/parent)

if(INSTALLED AND CMAKE_VERSION VERSION_GREATER_EQUAL 3.21)
  install(IMPORTED_RUNTIME_ARTIFACTS wigner::c DESTINATION lib)
endif()
