# Shared, so that a compiled model can link to it and consumers need none of its dependencies.
add_library(mchmc_library SHARED)

# The slowest sources come first, so that no core idles at the end of a build.
if(MCHMC_WITH_CUDA)
  target_sources(mchmc_library PRIVATE
    ${PROJECT_SOURCE_DIR}/cuda/device/across_chains.cu
    backend/gpu/cuda_backend.cpp
    backend/gpu/device.cpp
    catalogue/cuda_builtins.cu
    catalogue/cuda_users.cu)
  target_link_libraries(mchmc_library PRIVATE CUDA::cudart)
else()
  target_sources(mchmc_library PRIVATE backend/gpu/no_cuda.cpp)
endif()

target_sources(mchmc_library PRIVATE
  ${PROJECT_SOURCE_DIR}/targets/builtin/german_credit.cpp
  ${PROJECT_SOURCE_DIR}/targets/builtin/normal.cpp
  ${PROJECT_SOURCE_DIR}/targets/kit/constraints.cpp
  ${PROJECT_SOURCE_DIR}/targets/kit/distributions.cpp
  ${PROJECT_SOURCE_DIR}/targets/kit/functions.cpp
  ${PROJECT_SOURCE_DIR}/targets/kit/model.cpp
  ${PROJECT_SOURCE_DIR}/targets/kit/trace/assembler.cpp
  ${PROJECT_SOURCE_DIR}/targets/kit/trace/gradient.cpp
  ${PROJECT_SOURCE_DIR}/targets/kit/trace/graph.cpp
  ${PROJECT_SOURCE_DIR}/targets/kit/trace/record.cpp
  ${PROJECT_SOURCE_DIR}/targets/kit/trace/totals.cpp
  ${PROJECT_SOURCE_DIR}/targets/kit/value.cpp
  api/chains.cpp
  api/check.cpp
  api/sample.cpp
  api/tools.cpp
  backend/backend.cpp
  backend/batched.cpp
  backend/cpu/cpu_backend.cpp
  backend/cpu/instruction_set.cpp
  backend/gpu/sizing.cpp
  backend/memory.cpp
  backend/sharded.cpp
  catalogue/catalogue.cpp
  checkpoint/archive.cpp
  checkpoint/checkpoint_file.cpp
  diagnostics/error_measures.cpp
  diagnostics/estimates.cpp
  diagnostics/moments.cpp
  diagnostics/quantiles.cpp
  diagnostics/recorder.cpp
  diagnostics/scatter.cpp
  diagnostics/step_errors.cpp
  ensemble/dynamics.cpp
  ensemble/ensemble.cpp
  ensemble/saved_chains.cpp
  ensemble/start.cpp
  ensemble/statistics.cpp
  job/choose_hardware.cpp
  job/choose_tuning.cpp
  job/job_file.cpp
  job/load_target.cpp
  job/options.cpp
  job/plan.cpp
  models/compiler.cpp
  models/model_file.cpp
  report/draws_files.cpp
  report/plot.cpp
  report/run_folder.cpp
  report/run_picture.cpp
  report/summary_text.cpp
  run/draws.cpp
  run/outcome.cpp
  run/phase.cpp
  run/room.cpp
  run/run.cpp
  run/sampling.cpp
  run/saved_run.cpp
  run/warnings.cpp
  tuning/approach.cpp
  tuning/autocorrelation.cpp
  tuning/climb.cpp
  tuning/controls.cpp
  tuning/matrix_functions.cpp
  tuning/paper.cpp
  tuning/phase_space.cpp
  tuning/preconditioner.cpp
  tuning/settle.cpp
  tuning/stuck_chains.cpp
  tuning/tuner.cpp
  tuning/tuning.cpp
  tuning/warm_up.cpp
  tuning/window.cpp
  version.cpp)
add_subdirectory(files)
add_subdirectory(studies)
add_library(mchmc::mchmc ALIAS mchmc_library)
# Public structs gain members, so a minor version keeps sources working but not binaries.
set_target_properties(mchmc_library PROPERTIES
  OUTPUT_NAME mchmc EXPORT_NAME mchmc SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
target_compile_features(mchmc_library INTERFACE cxx_std_20)
target_include_directories(mchmc_library INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:include>)
target_link_libraries(mchmc_library PRIVATE
  mchmc_headers Eigen3::Eigen fmt::fmt nlohmann_json::nlohmann_json OpenMP::OpenMP_CXX xsimd
  ${CMAKE_DL_LIBS})
set_property(SOURCE version.cpp PROPERTY COMPILE_DEFINITIONS MCHMC_VERSION="${PROJECT_VERSION}")
# Code that runs once a job is not worth the time that -O2 takes.
file(GLOB cold_sources api/*.cpp job/*.cpp models/*.cpp report/*.cpp)
file(GLOB_RECURSE cool_sources files/*.cpp ${PROJECT_SOURCE_DIR}/targets/*.cpp)
set_property(SOURCE ${cold_sources} PROPERTY COMPILE_OPTIONS $<$<CONFIG:Release>:-Og>)
set_property(SOURCE ${cool_sources} PROPERTY COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
# Parsing these takes most of the time that a small file needs to compile.
set(common_headers Eigen/Core filesystem fmt/format.h functional map nlohmann/json.hpp variant)
list(TRANSFORM common_headers REPLACE ".+" "$<$<COMPILE_LANGUAGE:CXX>:<\\0$<ANGLE-R>>")
target_precompile_headers(mchmc_library PRIVATE ${common_headers})
mchmc_add_simd_sources(mchmc_library
  backend/cpu/tile_kernels.cpp catalogue/cpu_builtins.cpp catalogue/cpu_users.cpp)

# It sees only the public headers.
add_executable(mchmc
  cli/arguments.cpp
  cli/commands.cpp
  cli/main.cpp
  cli/progress_line.cpp)
target_link_libraries(mchmc PRIVATE mchmc::mchmc mchmc_warnings CLI11::CLI11 fmt::fmt)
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
target_compile_options(mchmc PRIVATE -O0)  # It only reads flags, and CLI11 is slow to optimise.
set_target_properties(mchmc PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
