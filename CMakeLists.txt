cmake_minimum_required(VERSION 3.25)
project(mchmc VERSION 0.2.0 LANGUAGES CXX
        DESCRIPTION "Microcanonical Hamiltonian Monte Carlo on GPUs and SIMD CPUs")

option(MCHMC_CUDA "Build the CUDA back end if nvcc is found" ON)
option(MCHMC_MPI "Let the program run under mpirun, if MPI is found" ON)
option(MCHMC_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(MCHMC_SLOW_TESTS "Also run the tests that take many minutes" OFF)
option(MCHMC_UNITY "Compile groups of small sources as one" ON)
option(MCHMC_WERROR "Treat compiler warnings as errors" OFF)
set(MCHMC_PYTHON "" CACHE FILEPATH "A Python with nanobind, to build the package for in the build tree")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
# -O3 gains nothing here: the loops that matter are vectorised by hand.
string(REPLACE -O3 -O2 CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
include(GNUInstallDirs)

find_package(CLI11 2.1 REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(fmt 9 REQUIRED)
set(MCHMC_FMT fmt::fmt)
if(SKBUILD)  # A wheel goes to machines that lack fmt.
  set(MCHMC_FMT fmt::fmt-header-only)
endif()
find_package(nlohmann_json 3.11 REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(ZLIB REQUIRED)
find_package(xsimd REQUIRED)
# Debian asks for xtl here, which serves only complex numbers and may not be installed.
set_property(TARGET xsimd PROPERTY INTERFACE_LINK_LIBRARIES "")

include(cmake/Cuda.cmake)
include(cmake/Headers.cmake)
include(cmake/InstructionSets.cmake)
include(cmake/Sources.cmake)

include(cmake/Emulator.cmake)

add_subdirectory(host)
if(SKBUILD OR MCHMC_PYTHON)
  add_subdirectory(python)
endif()
if(NOT SKBUILD)
  include(cmake/Install.cmake)
endif()

if(MCHMC_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
