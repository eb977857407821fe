# The library, its CUDA module, and the program.

set(exports ${PROJECT_SOURCE_DIR}/cmake/exports.map)

add_library(mchmc_dependencies INTERFACE)
target_link_libraries(mchmc_dependencies INTERFACE
  Eigen3::Eigen ${MCHMC_FMT} nlohmann_json::nlohmann_json OpenMP::OpenMP_CXX xsimd ZLIB::ZLIB
  ${CMAKE_DL_LIBS})

# Adds an object library to mchmc_objects. Further arguments are its flags in a release build.
add_library(mchmc_objects INTERFACE)
function(mchmc_add_objects target)
  add_library(${target} OBJECT)
  target_link_libraries(${target} PRIVATE mchmc_headers mchmc_dependencies)
  target_compile_options(${target} PRIVATE "$<$<CONFIG:Release>:${ARGN}>")
  target_sources(mchmc_objects INTERFACE $<TARGET_OBJECTS:${target}>)
endfunction()

mchmc_add_objects(mchmc_sampler)
mchmc_add_unit(mchmc_sampler tuning tuning/*.cpp tuning/rules/*.cpp tempering/*.cpp ensemble/*.cpp)
mchmc_add_unit(mchmc_sampler run run/*.cpp checkpoint/*.cpp diagnostics/*.cpp)
mchmc_add_unit(mchmc_sampler backend
  backend/*.cpp backend/cpu/cpu_backend.cpp backend/cpu/instruction_set.cpp
  backend/gpu/load_module.cpp catalogue/catalogue.cpp)
mchmc_add_simd_sources(mchmc_objects
  backend/cpu/tile_kernels.cpp catalogue/cpu_builtins.cpp catalogue/cpu_users.cpp)

# Code that runs once a job is not worth the time that -O2 takes to compile it.
mchmc_add_objects(mchmc_inputs -O1)
mchmc_add_unit(mchmc_inputs files files/*.cpp)
mchmc_add_unit(mchmc_inputs targets
  ../targets/*.cpp ../targets/builtin/*.cpp ../targets/kit/*.cpp ../targets/kit/*/*.cpp)

mchmc_add_unit(mchmc_inputs compiler ../targets/compiler/*.cpp ../targets/compiler/*/*.cpp)

mchmc_add_unit(mchmc_inputs stan
  ../targets/stan/*.cpp ../targets/stan/syntax/*.cpp ../targets/stan/types/*.cpp
  ../targets/stan/lowering/*.cpp ../targets/stan/rows/*.cpp)
mchmc_add_unit(mchmc_inputs stan_library
  ../targets/stan/library/*.cpp ../targets/stan/library/*/*.cpp)

# Gives the target the headers that are compiled at run time, as a text of this name.
function(mchmc_embed_headers target name for_nvrtc)
  set(text ${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp)
  set(embedder ${PROJECT_SOURCE_DIR}/cmake/EmbedHeaders.cmake)
  list(JOIN ARGN , headers)
  add_custom_command(OUTPUT ${text} DEPFILE ${text}.d DEPENDS ${embedder} VERBATIM
    COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -DOUTPUT=${text} -DNAME=${name}
            -DFOR_NVRTC=${for_nvrtc} -DHEADERS=${headers} -P ${embedder})
  target_sources(${target} PRIVATE ${text})
endfunction()
mchmc_embed_headers(mchmc_inputs kKernelPrelude OFF targets/compiler/generator/kernel_prelude.hpp)

mchmc_add_objects(mchmc_front -Og)
mchmc_add_unit(mchmc_front api api/*.cpp job/*.cpp models/*.cpp report/*.cpp version.cpp)
mchmc_add_unit(mchmc_front check check/*.cpp)
# Each study registers itself, and has a namespace of its own.
mchmc_add_unit(mchmc_front studies studies/*.cpp studies/runner/*.cpp)
target_compile_definitions(mchmc_front PRIVATE MCHMC_VERSION="${PROJECT_VERSION}")

# Shared, so that a compiled model can link to it and consumers need none of its dependencies.
add_library(mchmc_library SHARED)
add_library(mchmc::mchmc ALIAS mchmc_library)
target_link_libraries(mchmc_library PRIVATE mchmc_objects mchmc_dependencies)
target_link_options(mchmc_library PRIVATE LINKER:--version-script=${exports})
# Public structs gain members, so a minor version keeps sources working but not binaries.
set_target_properties(mchmc_library PROPERTIES
  OUTPUT_NAME mchmc EXPORT_NAME mchmc SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib LINK_DEPENDS ${exports})
target_compile_features(mchmc_library INTERFACE cxx_std_20)
target_include_directories(mchmc_library INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:include>)

if(MCHMC_WITH_CUDA)
  file(GLOB general_kernels CONFIGURE_DEPENDS catalogue/*.cu)
  add_library(mchmc_cuda MODULE ../cuda/device/across_chains.cu ${general_kernels})
  # It cannot call what the library hides, so it has its own copy of the checks of memory.
  file(GLOB gpu_sources CONFIGURE_DEPENDS backend/gpu/*.cpp)
  list(FILTER gpu_sources EXCLUDE REGEX "/load_module.cpp$")
  mchmc_add_unit(mchmc_cuda backend
    ${gpu_sources} backend/memory.cpp backend/control_groups.cpp)
  file(GLOB densities RELATIVE ${PROJECT_SOURCE_DIR} CONFIGURE_DEPENDS
       ${PROJECT_SOURCE_DIR}/targets/builtin/densities/*.hpp)
  mchmc_embed_headers(mchmc_cuda kDevicePrelude ON cuda/specialised/standard_library.cuh
    cuda/specialised/kernels.cuh targets/compiler/device/device_prelude.cuh ${densities})
  target_link_libraries(mchmc_cuda PRIVATE mchmc_headers ${MCHMC_FMT} CUDA::cudart ${CMAKE_DL_LIBS})
  target_link_options(mchmc_cuda PRIVATE LINKER:--version-script=${exports} LINKER:--no-undefined)
  # The two share private types, so a library loads only the module of its own version.
  set(module_name mchmc_cuda-${PROJECT_VERSION})
  set_target_properties(mchmc_cuda PROPERTIES OUTPUT_NAME ${module_name}
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib LINK_DEPENDS ${exports})
  target_compile_definitions(mchmc_sampler PRIVATE MCHMC_CUDA_MODULE="lib${module_name}.so")
  add_dependencies(mchmc_library mchmc_cuda)
endif()

# It can call only what the library exports.
add_executable(mchmc)
mchmc_add_unit(mchmc cli cli/arguments.cpp cli/commands.cpp cli/main.cpp cli/progress_line.cpp)
target_link_libraries(mchmc PRIVATE mchmc::mchmc mchmc_headers CLI11::CLI11 ${MCHMC_FMT})
if(MCHMC_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI COMPONENTS CXX)
endif()
if(MCHMC_MPI AND MPI_CXX_FOUND)
  target_sources(mchmc PRIVATE cli/mpi_ranks.cpp)
  target_link_libraries(mchmc PRIVATE MPI::MPI_CXX)
else()
  target_sources(mchmc PRIVATE cli/no_mpi.cpp)
endif()
target_compile_definitions(mchmc PRIVATE MCHMC_IN_WHEEL=$<BOOL:${SKBUILD}>)
target_compile_options(mchmc PRIVATE -O0)  # It only reads flags, and CLI11 is slow to optimise.
set_target_properties(mchmc PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
