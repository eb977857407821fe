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

# Every source in these folders belongs to the library. The others depend on the configuration.
file(GLOB hot_sources CONFIGURE_DEPENDS
  backend/*.cpp checkpoint/*.cpp diagnostics/*.cpp ensemble/*.cpp run/*.cpp tuning/*.cpp)
file(GLOB cold_sources CONFIGURE_DEPENDS api/*.cpp job/*.cpp models/*.cpp report/*.cpp)
file(GLOB_RECURSE cool_sources CONFIGURE_DEPENDS files/*.cpp ${PROJECT_SOURCE_DIR}/targets/*.cpp)
target_sources(mchmc_library PRIVATE
  ${hot_sources}
  backend/cpu/cpu_backend.cpp
  backend/cpu/instruction_set.cpp
  backend/gpu/sizing.cpp
  catalogue/catalogue.cpp
  version.cpp
  $<TARGET_OBJECTS:mchmc_cold>)

# Code that runs once a job is not worth the time that -O2 takes. It is a target of its own, since
# a newer GCC refuses a header that was precompiled with -O2.
add_library(mchmc_cold OBJECT ${cold_sources} ${cool_sources})
target_compile_options(mchmc_cold PRIVATE $<$<CONFIG:Release>:-Og>)
set_property(SOURCE ${cool_sources} PROPERTY COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)

add_subdirectory(studies)
add_library(mchmc::mchmc ALIAS mchmc_library)
# Public structs gain members, so a minor version keeps sources working but not binaries.
set_target_properties(mchmc_library PROPERTIES
  OUTPUT_NAME mchmc EXPORT_NAME mchmc SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
target_compile_features(mchmc_library INTERFACE cxx_std_20)
target_include_directories(mchmc_library INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:include>)
set_property(SOURCE version.cpp PROPERTY COMPILE_DEFINITIONS MCHMC_VERSION="${PROJECT_VERSION}")
# Parsing these takes most of the time that a small file needs to compile.
set(common_headers Eigen/Core filesystem fmt/format.h functional map nlohmann/json.hpp variant)
list(TRANSFORM common_headers REPLACE ".+" "$<$<COMPILE_LANGUAGE:CXX>:<\\0$<ANGLE-R>>")
foreach(target mchmc_library mchmc_cold)
  target_precompile_headers(${target} PRIVATE ${common_headers})
  target_link_libraries(${target} PRIVATE
    mchmc_headers Eigen3::Eigen fmt::fmt nlohmann_json::nlohmann_json OpenMP::OpenMP_CXX xsimd
    ZLIB::ZLIB ${CMAKE_DL_LIBS})
endforeach()
mchmc_add_simd_sources(mchmc_library
  backend/cpu/tile_kernels.cpp catalogue/cpu_builtins.cpp catalogue/cpu_users.cpp)

# It sees only the public headers.
add_executable(mchmc
  cli/arguments.cpp
  cli/commands.cpp
  cli/main.cpp
  cli/progress_line.cpp)
target_link_libraries(mchmc PRIVATE mchmc::mchmc mchmc_headers CLI11::CLI11 fmt::fmt)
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
