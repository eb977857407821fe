# mchmc_warnings, and mchmc_headers: what the library's own sources are compiled with.

add_library(mchmc_warnings INTERFACE)
target_compile_options(mchmc_warnings INTERFACE
  $<$<COMPILE_LANGUAGE:CXX>:-Wall -Wextra -Wshadow>
  $<$<COMPILE_LANGUAGE:CUDA>:-Xcompiler=-Wall,-Wextra>)
# Each instruction set's tables are members of a template, and are defined in that set's source.
target_compile_options(mchmc_warnings INTERFACE
  $<$<COMPILE_LANG_AND_ID:CXX,Clang>:-Wno-undefined-var-template>)
if(MCHMC_WERROR)
  target_compile_options(mchmc_warnings INTERFACE
    $<$<COMPILE_LANGUAGE:CXX>:-Werror>
    $<$<COMPILE_LANGUAGE:CUDA>:-Werror=all-warnings>)
endif()

# Links give the source folders the prefix by which they are included: <mchmc/...>. The public
# headers lie beside lib/, as they do once installed, for compiling models.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/internal/mchmc)
foreach(folder cuda targets host)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${PROJECT_BINARY_DIR}/internal/mchmc/${folder}
       SYMBOLIC)
endforeach()
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/include ${PROJECT_BINARY_DIR}/include SYMBOLIC)

add_library(mchmc_headers INTERFACE)
target_link_libraries(mchmc_headers INTERFACE mchmc_warnings)
target_include_directories(mchmc_headers INTERFACE
  ${PROJECT_SOURCE_DIR}/include ${PROJECT_BINARY_DIR}/internal)
target_compile_definitions(mchmc_headers INTERFACE
  $<$<BOOL:${MCHMC_WITH_CUDA}>:MCHMC_WITH_CUDA>
  EIGEN_DONT_PARALLELIZE)  # Eigen's threads would make results depend on their number.
# A project that fetches this one may set no build type, and still wants it fast.
target_compile_options(mchmc_headers INTERFACE
  $<$<COMPILE_LANGUAGE:CXX>:-fno-semantic-interposition $<$<CONFIG:>:-O2>>)
