cmake_minimum_required(VERSION 3.25)
project(consumers LANGUAGES CXX)

# With -DMCHMC_URL=..., mchmc is fetched and built along. Otherwise it must be installed.
if(MCHMC_URL)
  include(FetchContent)
  FetchContent_Declare(mchmc GIT_REPOSITORY ${MCHMC_URL} GIT_TAG main)
  FetchContent_MakeAvailable(mchmc)
else()
  find_package(mchmc REQUIRED)
endif()

foreach(program plain many_fits)
  add_executable(${program} ${program}.cpp)
  target_link_libraries(${program} PRIVATE mchmc::mchmc)
endforeach()

include(CheckLanguage)
check_language(CUDA)
if(CMAKE_CUDA_COMPILER)
  set(CMAKE_CUDA_ARCHITECTURES 75-virtual CACHE STRING "CUDA architectures")
  enable_language(CUDA)
  find_package(CUDAToolkit REQUIRED)
  add_executable(own_kernel own_kernel.cu)
  target_link_libraries(own_kernel PRIVATE mchmc::mchmc CUDA::cudart)
  # The same runtime as mchmc's. Uncompressed PTX is only for mchmc's emulator.
  set_target_properties(own_kernel PROPERTIES CUDA_RUNTIME_LIBRARY Shared)
  target_compile_options(own_kernel PRIVATE --no-compress)
endif()
