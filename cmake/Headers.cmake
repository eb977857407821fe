# mchmc_headers: what every source of the project is compiled with.

# Links give the source folders the prefix by which they are included: <mchmc/...>.
set(include_root ${PROJECT_BINARY_DIR}/include)
file(MAKE_DIRECTORY ${include_root}/mchmc)
foreach(folder cuda targets host)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${include_root}/mchmc/${folder} SYMBOLIC)
endforeach()

add_library(mchmc_headers INTERFACE)
target_include_directories(mchmc_headers INTERFACE ${include_root})
target_compile_definitions(mchmc_headers INTERFACE
  $<$<BOOL:${MCHMC_WITH_CUDA}>:MCHMC_WITH_CUDA>
  EIGEN_DONT_PARALLELIZE)  # Eigen's threads would make results depend on their number.
target_compile_options(mchmc_headers INTERFACE
  $<$<COMPILE_LANGUAGE:CXX>:-Wall -Wextra -Wshadow>
  $<$<COMPILE_LANGUAGE:CUDA>:-Xcompiler=-Wall,-Wextra>)
if(MCHMC_WERROR)
  target_compile_options(mchmc_headers INTERFACE
    $<$<COMPILE_LANGUAGE:CXX>:-Werror>
    $<$<COMPILE_LANGUAGE:CUDA>:-Werror=all-warnings>)
endif()
