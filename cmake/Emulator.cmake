# build/emulate, which runs a command on the CUDA emulator. Sets MCHMC_WITH_EMULATOR.

set(MCHMC_WITH_EMULATOR OFF)
# The tests take this file to mean that CUDA works, so an earlier configuration must not leave it.
file(REMOVE ${PROJECT_BINARY_DIR}/emulate)
if(NOT MCHMC_WITH_CUDA OR NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()
if(NOT CUDAToolkit_VERSION_MAJOR EQUAL 13)
  message(STATUS "mchmc: the emulator stands in for CUDA 13 alone, and is left out")
  return()
endif()

add_subdirectory(tests/cuda-emulator)
configure_file(cmake/emulate emulate COPYONLY)
set(MCHMC_WITH_EMULATOR ON)
