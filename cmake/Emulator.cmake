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
# It is preloaded into every child too, such as a model's compiler, where no sanitizer has started.
target_compile_options(cuda_emulator PRIVATE -fno-sanitize=all)
target_link_options(cuda_emulator PRIVATE -fno-sanitize=all)
configure_file(cmake/emulate emulate COPYONLY)
set(MCHMC_WITH_EMULATOR ON)
