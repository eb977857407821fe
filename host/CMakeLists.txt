add_library(mchmc_library STATIC
  ${PROJECT_SOURCE_DIR}/targets/builtin/german_credit.cpp
  ${PROJECT_SOURCE_DIR}/targets/builtin/normal.cpp
  backend/backend.cpp
  backend/cpu/cpu_backend.cpp
  backend/cpu/instruction_set.cpp
  backend/memory.cpp
  catalogue/catalogue.cpp
  diagnostics/error_measures.cpp
  diagnostics/estimates.cpp
  diagnostics/moments.cpp
  diagnostics/quantiles.cpp
  diagnostics/recorder.cpp
  diagnostics/scatter.cpp
  diagnostics/step_errors.cpp
  ensemble/dynamics.cpp
  ensemble/ensemble.cpp
  ensemble/start.cpp
  ensemble/statistics.cpp
  job/job_file.cpp
  job/load_target.cpp
  job/options.cpp
  job/plan.cpp
  report/plot.cpp
  report/run_folder.cpp
  report/run_picture.cpp
  report/summary_text.cpp
  run/draws.cpp
  run/phase.cpp
  run/run.cpp
  run/sampling.cpp
  run/warnings.cpp
  studies/cold_start.cpp
  studies/ergodicity.cpp
  studies/ergodicity_course.cpp
  studies/study.cpp
  tuning/approach.cpp
  tuning/autocorrelation.cpp
  tuning/climb.cpp
  tuning/matrix_functions.cpp
  tuning/paper.cpp
  tuning/phase_space.cpp
  tuning/preconditioner.cpp
  tuning/settle.cpp
  tuning/tuner.cpp
  tuning/warm_up.cpp)
add_subdirectory(files)
set_target_properties(mchmc_library PROPERTIES OUTPUT_NAME mchmc)
target_link_libraries(mchmc_library
  PUBLIC mchmc_headers Eigen3::Eigen fmt::fmt nlohmann_json::nlohmann_json
  PRIVATE OpenMP::OpenMP_CXX xsimd)
# Parsing these takes most of the time that a small file needs to compile.
set(common_headers Eigen/Core filesystem fmt/format.h functional map nlohmann/json.hpp variant)
list(TRANSFORM common_headers REPLACE ".+" "$<$<COMPILE_LANGUAGE:CXX>:<\\0$<ANGLE-R>>")
target_precompile_headers(mchmc_library PRIVATE ${common_headers})
mchmc_add_simd_sources(mchmc_library backend/cpu/tile_kernels.cpp catalogue/cpu_builtins.cpp)

if(MCHMC_WITH_CUDA)
  target_sources(mchmc_library PRIVATE
    ${PROJECT_SOURCE_DIR}/cuda/device/across_chains.cu
    backend/gpu/cuda_backend.cpp
    catalogue/cuda_builtins.cu)
  target_link_libraries(mchmc_library PUBLIC CUDA::cudart)
else()
  target_sources(mchmc_library PRIVATE backend/gpu/no_cuda.cpp)
endif()

add_executable(mchmc
  cli/arguments.cpp
  cli/commands.cpp
  cli/main.cpp
  cli/progress_line.cpp)
target_link_libraries(mchmc PRIVATE mchmc_library CLI11::CLI11)
target_compile_options(mchmc PRIVATE -O0)  # It only reads flags, and CLI11 is slow to optimise.
target_compile_definitions(mchmc PRIVATE MCHMC_VERSION="${PROJECT_VERSION}")
set_target_properties(mchmc PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
