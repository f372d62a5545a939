# So that FetchContent and add_subdirectory work on the repository as it is.
cmake_minimum_required(VERSION 3.20)
project(wigner_workspace LANGUAGES C)
include(CheckLanguage)
check_language(Fortran)
if(CMAKE_Fortran_COMPILER)
  enable_language(Fortran)
endif()
add_subdirectory(crates/wigner-c)
