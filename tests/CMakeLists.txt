find_package(GTest REQUIRED)
include(GoogleTest)

# The library again, with nothing hidden. It lies beside the real one, and so finds the same CUDA
# module and headers. Tests that run the program use the real one.
add_library(mchmc_unhidden SHARED)
target_link_libraries(mchmc_unhidden PRIVATE mchmc_objects PUBLIC mchmc_headers mchmc_dependencies)
set_target_properties(mchmc_unhidden PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

add_executable(mchmc_tests support/hard_targets.cpp)
mchmc_add_unit(mchmc_tests sampling sampling/*_test.cpp chain/*_test.cpp backend/*_test.cpp
               support/ensembles.cpp support/runs.cpp)
mchmc_add_unit(mchmc_tests batch batch/*_test.cpp library/*_test.cpp)
mchmc_add_unit(mchmc_tests kit kit/*_test.cpp)
mchmc_add_unit(mchmc_tests compiler compiler/*.cpp)
mchmc_add_unit(mchmc_tests stan stan/*_test.cpp)
mchmc_add_unit(mchmc_tests files files/*_test.cpp cli/*_test.cpp support/program.cpp)
target_link_libraries(mchmc_tests PRIVATE mchmc_unhidden GTest::gmock GTest::gtest_main)
target_compile_options(mchmc_tests PRIVATE -O0)  # The time goes into the library.
set_source_files_properties(support/hard_targets.cpp PROPERTIES COMPILE_OPTIONS -O2)
target_compile_definitions(mchmc_tests PRIVATE
  MCHMC_PROGRAM="$<TARGET_FILE:mchmc>" MCHMC_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
  MCHMC_HAS_MPI=$<IN_LIST:MPI::MPI_CXX,$<TARGET_PROPERTY:mchmc,LINK_LIBRARIES>>)
add_dependencies(mchmc_tests mchmc)
if(MCHMC_WITH_CUDA)  # Some tests hold device memory, as a user's program would.
  target_compile_definitions(mchmc_tests PRIVATE MCHMC_WITH_CUDA)
  target_link_libraries(mchmc_tests PRIVATE CUDA::cudart)
  # The emulator counts the work of a whole process, so that of a few steps needs one of its own.
  add_executable(take_steps backend/take_steps.cpp)
  target_link_libraries(take_steps PRIVATE mchmc_unhidden)
  target_compile_options(take_steps PRIVATE -O0)
  add_dependencies(mchmc_tests take_steps)
  target_compile_definitions(mchmc_tests PRIVATE
    MCHMC_TAKE_STEPS="$<TARGET_FILE:take_steps>" MCHMC_PTXAS="${CUDAToolkit_BIN_DIR}/ptxas")
endif()

# The tests of the CUDA back end use a GPU if there is one, and else the emulator.
if(MCHMC_WITH_EMULATOR AND NOT MCHMC_GPU_FOUND)
  set_target_properties(mchmc_tests PROPERTIES CROSSCOMPILING_EMULATOR ${PROJECT_BINARY_DIR}/emulate)
  add_dependencies(mchmc_tests cuda_emulator)
  # Results that depend on the order of threads point to a missing barrier.
  add_test(NAME Agreement.WithThreadsInReverseOrder
           COMMAND ${PROJECT_BINARY_DIR}/emulate $<TARGET_FILE:mchmc_tests> --gtest_filter=*Lanes*:*OnCuda/*)
  set_tests_properties(Agreement.WithThreadsInReverseOrder PROPERTIES
                       ENVIRONMENT CUDA_EMULATOR_REVERSE=1)
  add_test(NAME TwoDevices.OnTheEmulator
           COMMAND ${PROJECT_BINARY_DIR}/emulate $<TARGET_FILE:mchmc_tests> --gtest_filter=TwoDevices.*)
  set_tests_properties(TwoDevices.OnTheEmulator PROPERTIES ENVIRONMENT CUDA_EMULATOR_DEVICES=2)
endif()
# Tests run side by side, so a waiting thread must give up its core.
gtest_discover_tests(mchmc_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES
                     PROPERTIES TIMEOUT 900 ENVIRONMENT OMP_WAIT_POLICY=passive)

# These report as skipped where python3 has no stanli, or POSTERIORDB names no copy of that.
set(oracle sh -c "command -v python3 >/dev/null || exit 77 && exec python3 \"$@\"" sh
           ${CMAKE_CURRENT_SOURCE_DIR}/stan/oracle.py $<TARGET_FILE:mchmc>)
foreach(family functions distributions)
  file(GLOB programs CONFIGURE_DEPENDS stan/programs/${family}_*.stan)
  add_test(NAME StanOracle.AgreesOn/${family} COMMAND ${oracle} ${programs})
  set_tests_properties(StanOracle.AgreesOn/${family} PROPERTIES SKIP_RETURN_CODE 77)
endforeach()
add_test(NAME StanOracle.AgreesOn/posteriordb COMMAND ${oracle} --posteriordb)
set_tests_properties(StanOracle.AgreesOn/posteriordb PROPERTIES SKIP_RETURN_CODE 77)

# The package's tests, a file at a time. pytest's status for a file that is skipped whole is 5.
file(GLOB python_tests CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/python/tests/test_*.py)
foreach(file IN LISTS python_tests)
  cmake_path(GET file STEM name)
  set(command ${MCHMC_PYTHON} -m pytest -p no:cacheprovider -ra ${file})
  if(NOT MCHMC_PYTHON)
    set(command sh -c "exit 5")
  elseif(name STREQUAL test_gpu AND MCHMC_WITH_EMULATOR AND NOT MCHMC_GPU_FOUND)
    list(PREPEND command ${PROJECT_BINARY_DIR}/emulate)
  endif()
  add_test(NAME Python.${name} COMMAND ${command})
  set_tests_properties(Python.${name} PROPERTIES SKIP_RETURN_CODE 5 TIMEOUT 900
                       ENVIRONMENT PYTHONPATH=${PROJECT_BINARY_DIR}/python)
endforeach()

# Never built here: these put their sources where the linter finds them.
add_library(fuzzed_readers OBJECT EXCLUDE_FROM_ALL fuzz/readers.cpp fuzz/stan.cpp)
target_link_libraries(fuzzed_readers PRIVATE mchmc_unhidden)
add_library(kernel_headers OBJECT EXCLUDE_FROM_ALL compiler/lint/kernel_headers.cpp)
target_link_libraries(kernel_headers PRIVATE mchmc_headers)
add_library(library_examples OBJECT EXCLUDE_FROM_ALL
  ../examples/library/many_fits.cpp ../examples/library/plain.cpp)
target_link_libraries(library_examples PRIVATE mchmc::mchmc)

foreach(way install package fetch)
  add_test(NAME Consumers.Get/${way} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/library/consume.sh ${way}
           ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
endforeach()
# Both write the build's manifest.
set_tests_properties(Consumers.Get/install Consumers.Get/package PROPERTIES RESOURCE_LOCK manifest)
# It builds the whole library again. It starts first, so that other tests fill its idle moments.
set_tests_properties(Consumers.Get/fetch PROPERTIES COST 200)
if(NOT MCHMC_SLOW_TESTS)
  set_tests_properties(Consumers.Get/fetch PROPERTIES DISABLED ON)
endif()

add_test(NAME Library.ExportsOnlyPublicSymbols
         COMMAND ${CMAKE_COMMAND} -DNM=${CMAKE_NM} -DLIBRARY=$<TARGET_FILE:mchmc_library>
                 -DUNHIDDEN=$<TARGET_FILE:mchmc_unhidden>
                 -P ${CMAKE_CURRENT_SOURCE_DIR}/library/exports.cmake)

foreach(set IN LISTS MCHMC_INSTRUCTION_SETS)
  if(NOT set STREQUAL kBaseline)
    add_test(NAME InstructionSets.SharesNoCode/${set}
             COMMAND ${CMAKE_COMMAND} -DNM=${CMAKE_NM} -DSET=${set}
                     "-DOBJECTS=$<TARGET_OBJECTS:mchmc_objects_${set}>"
                     -P ${CMAKE_CURRENT_SOURCE_DIR}/backend/shares_no_code.cmake)
  endif()
endforeach()
