# The Python package. It holds a whole installation: bin/, lib/ and include/ lie beside its modules.

if(MCHMC_PYTHON)
  set(Python_EXECUTABLE ${MCHMC_PYTHON})
endif()
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT})
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir COMMAND_ERROR_IS_FATAL ANY
                OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(_core STABLE_ABI NB_SUPPRESS_WARNINGS)
mchmc_add_unit(_core native native/*.cpp)
target_link_libraries(_core PRIVATE mchmc::mchmc mchmc_warnings OpenMP::OpenMP_CXX)
target_include_directories(_core PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_definitions(_core PRIVATE
  MCHMC_CUDA_MAJOR=$<IF:$<BOOL:${MCHMC_WITH_CUDA}>,${CUDAToolkit_VERSION_MAJOR},0>)

if(NOT SKBUILD)
  # For the tests, build/python/mchmc has links to the sources, and to the rest of the build tree.
  set(package ${CMAKE_CURRENT_BINARY_DIR}/mchmc)
  set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})
  file(MAKE_DIRECTORY ${package})
  file(GLOB modules CONFIGURE_DEPENDS mchmc/*.py*)
  foreach(module IN LISTS modules)
    cmake_path(GET module FILENAME name)
    file(CREATE_LINK ${module} ${package}/${name} SYMBOLIC)
  endforeach()
  file(CREATE_LINK ${PROJECT_BINARY_DIR} ${package}/bin SYMBOLIC)
  return()
endif()

# A wheel cannot hold a link, so the library has one name.
set_property(TARGET mchmc_library PROPERTY SOVERSION)
set_target_properties(_core PROPERTIES INSTALL_RPATH $ORIGIN/lib)
set_target_properties(mchmc PROPERTIES INSTALL_RPATH $ORIGIN/../lib)
set_target_properties(_core mchmc mchmc_library PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS _core LIBRARY DESTINATION mchmc)
install(TARGETS mchmc mchmc_library RUNTIME DESTINATION mchmc/bin LIBRARY DESTINATION mchmc/lib)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include DESTINATION mchmc)
if(MCHMC_WITH_CUDA)
  # NVIDIA's wheels come first, and then the toolkit that it was built with.
  set_target_properties(mchmc_cuda PROPERTIES INSTALL_RPATH
    "$ORIGIN/../../nvidia/cu${CUDAToolkit_VERSION_MAJOR}/lib;${CUDAToolkit_LIBRARY_DIR}")
  install(TARGETS mchmc_cuda LIBRARY DESTINATION mchmc/lib)
endif()
