# Enables CUDA if nvcc is there. Sets MCHMC_WITH_CUDA, and MCHMC_GPU_FOUND if a GPU is there too.

set(MCHMC_WITH_CUDA OFF)
set(MCHMC_GPU_FOUND OFF)
if(MCHMC_CUDA AND NOT CMAKE_CUDA_COMPILER)
  find_program(CMAKE_CUDA_COMPILER NAMES $ENV{CUDACXX} nvcc)
endif()
if(NOT MCHMC_CUDA OR NOT CMAKE_CUDA_COMPILER)
  message(STATUS "mchmc: no nvcc, or MCHMC_CUDA is off: building for the CPU alone")
  return()
endif()

execute_process(COMMAND ${CMAKE_CUDA_COMPILER} --version OUTPUT_VARIABLE nvcc_version)
if(nvcc_version MATCHES "release ([0-9]+)" AND CMAKE_MATCH_1 LESS 12)
  message(WARNING "mchmc: this nvcc is older than 12 and has no C++20: building for the CPU alone")
  return()
endif()

# CMake's own test fails with pages of output, and misses absent headers.
if(NOT MCHMC_WORKING_NVCC STREQUAL CMAKE_CUDA_COMPILER)
  set(host_compiler ${CMAKE_CUDA_HOST_COMPILER} $ENV{CUDAHOSTCXX})
  list(POP_BACK host_compiler host_flag)
  list(TRANSFORM host_flag PREPEND -ccbin=)
  separate_arguments(users_flags UNIX_COMMAND "${CMAKE_CUDA_FLAGS} $ENV{CUDAFLAGS}")
  execute_process(COMMAND ${CMAKE_CUDA_COMPILER} ${host_flag} ${users_flags} -std=c++20
                          -c ${CMAKE_CURRENT_LIST_DIR}/cuda_probe.cu -o ${PROJECT_BINARY_DIR}/cuda_probe.o
                  RESULT_VARIABLE probe_failed OUTPUT_VARIABLE said ERROR_VARIABLE said)
  if(probe_failed)
    string(REGEX MATCH "[^\n]*(error|fatal)[^\n]*" cause "${said}")
    if(NOT cause)
      set(cause "${said} (${probe_failed})")
    endif()
    message(FATAL_ERROR
      "mchmc: the CUDA back end cannot be built, since ${CMAKE_CUDA_COMPILER} says:\n  ${cause}\n"
      "If the host compiler is too new for it, name an older one, as in CUDAHOSTCXX=g++-12. "
      "If a header is missing, install the whole CUDA Toolkit. To go on without CUDA:\n"
      "  make build CMAKE_FLAGS=-DMCHMC_CUDA=OFF")
  endif()
  set(MCHMC_WORKING_NVCC ${CMAKE_CUDA_COMPILER} CACHE INTERNAL "")
endif()

execute_process(COMMAND nvidia-smi --query-gpu=compute_cap --format=csv,noheader
                OUTPUT_VARIABLE capabilities RESULT_VARIABLE query_failed ERROR_QUIET)
string(REPLACE "." "" capabilities "${capabilities}")
string(REGEX MATCHALL "[0-9]+" capabilities "${capabilities}")
list(FILTER capabilities INCLUDE REGEX "^(75|[89][0-9]|1[0-9][0-9])$")
if(NOT query_failed AND capabilities)
  set(MCHMC_GPU_FOUND ON)
endif()

# Machine code for the GPUs at hand. PTX for the oldest supported one serves all others, if their
# driver is as new as nvcc.
if(NOT DEFINED CMAKE_CUDA_ARCHITECTURES AND NOT DEFINED ENV{CUDAARCHS})
  set(architectures 75-virtual)
  if(MCHMC_GPU_FOUND)
    list(REMOVE_DUPLICATES capabilities)
    execute_process(COMMAND ${CMAKE_CUDA_COMPILER} --list-gpu-code OUTPUT_VARIABLE known)
    foreach(capability IN LISTS capabilities)
      if(known MATCHES "sm_${capability}\n")  # A GPU may be newer than nvcc.
        list(APPEND architectures ${capability}-real)
      endif()
    endforeach()
  endif()
  set(CMAKE_CUDA_ARCHITECTURES ${architectures} CACHE STRING "CUDA architectures")
endif()

enable_language(CUDA)
if(CMAKE_VERSION VERSION_LESS 3.25.2)  # It does not know nvcc's flag for C++20.
  set(CMAKE_CUDA20_STANDARD_COMPILE_OPTION -std=c++20)
  set(CMAKE_CUDA20_EXTENSION_COMPILE_OPTION -std=c++20)
  set(CMAKE_CUDA20_COMPILE_FEATURES cuda_std_20)
  list(APPEND CMAKE_CUDA_COMPILE_FEATURES cuda_std_20)
endif()
set(CMAKE_CUDA_STANDARD 20)
find_package(CUDAToolkit REQUIRED)

# The emulator stands in for the shared runtime, and reads uncompressed PTX from the binary.
set(CMAKE_CUDA_RUNTIME_LIBRARY Shared)
add_compile_options($<$<COMPILE_LANGUAGE:CUDA>:--no-compress>)
list(APPEND CMAKE_BUILD_RPATH ${CUDAToolkit_LIBRARY_DIR})

set(MCHMC_WITH_CUDA ON)
message(STATUS "mchmc: building the CUDA back end for ${CMAKE_CUDA_ARCHITECTURES}")
