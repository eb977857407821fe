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

# Model files are compiled against public headers that lie beside lib/, as they do once installed.
if(IS_SYMLINK ${PROJECT_BINARY_DIR}/include)  # A build tree of 0.1.0 has a link there.
  file(REMOVE ${PROJECT_BINARY_DIR}/include)
endif()
file(GLOB_RECURSE public_headers RELATIVE ${PROJECT_SOURCE_DIR} CONFIGURE_DEPENDS
     ${PROJECT_SOURCE_DIR}/include/*.hpp)
foreach(header IN LISTS public_headers)
  configure_file(${PROJECT_SOURCE_DIR}/${header} ${PROJECT_BINARY_DIR}/${header} COPYONLY)
endforeach()

# A source includes a public header as <mchmc/...>, and any other by its path in the checkout.
add_library(mchmc_headers INTERFACE)
target_link_libraries(mchmc_headers INTERFACE mchmc_warnings)
target_include_directories(mchmc_headers INTERFACE ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR})
target_compile_definitions(mchmc_headers INTERFACE
  EIGEN_DONT_PARALLELIZE)  # Eigen's threads would make results depend on their number.
# A project that fetches this one may set no build type, and still wants it fast.
target_compile_options(mchmc_headers INTERFACE
  $<$<COMPILE_LANGUAGE:CXX>:-fno-semantic-interposition -fvisibility-inlines-hidden $<$<CONFIG:>:-O2>>)
