find_package(GTest REQUIRED)
include(GoogleTest)

file(GLOB sources CONFIGURE_DEPENDS support/*.cpp */*_test.cpp)
add_executable(mchmc_tests ${sources})
target_link_libraries(mchmc_tests PRIVATE
  mchmc::mchmc mchmc_headers Eigen3::Eigen fmt::fmt nlohmann_json::nlohmann_json
  GTest::gmock GTest::gtest_main xsimd)
target_precompile_headers(mchmc_tests PRIVATE
  <Eigen/Core> <filesystem> <fmt/format.h> <gmock/gmock.h> <nlohmann/json.hpp> <random>)
target_compile_options(mchmc_tests PRIVATE -O0)  # The time goes into the library.
set_source_files_properties(support/hard_targets.cpp PROPERTIES
                            COMPILE_OPTIONS -O2 SKIP_PRECOMPILE_HEADERS ON)
target_compile_definitions(mchmc_tests PRIVATE
  MCHMC_PROGRAM="$<TARGET_FILE:mchmc>" MCHMC_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
  MCHMC_HAS_MPI=$<IN_LIST:MPI::MPI_CXX,$<TARGET_PROPERTY:mchmc,LINK_LIBRARIES>>)
add_dependencies(mchmc_tests mchmc)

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

# Never built here: these put their sources where the linter finds them.
add_library(fuzzed_readers OBJECT EXCLUDE_FROM_ALL fuzz/readers.cpp)
target_link_libraries(fuzzed_readers PRIVATE mchmc::mchmc mchmc_headers Eigen3::Eigen)
add_executable(plain_example EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/examples/library/plain.cpp)
target_link_libraries(plain_example PRIVATE mchmc::mchmc)

foreach(way install package fetch)
  add_test(NAME Consumers.Get/${way} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/library/consume.sh ${way}
           ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
endforeach()
# Both write the build's manifest.
set_tests_properties(Consumers.Get/install Consumers.Get/package PROPERTIES RESOURCE_LOCK manifest)
if(NOT MCHMC_SLOW_TESTS)  # It builds the whole library again.
  set_tests_properties(Consumers.Get/fetch PROPERTIES DISABLED ON)
endif()

foreach(set IN LISTS MCHMC_INSTRUCTION_SETS)
  if(NOT set STREQUAL kBaseline)
    add_test(NAME InstructionSets.SharesNoCode/${set}
             COMMAND ${CMAKE_COMMAND} -DNM=${CMAKE_NM} -DSET=${set}
                     "-DOBJECTS=$<TARGET_OBJECTS:mchmc_library_${set}>"
                     -P ${CMAKE_CURRENT_SOURCE_DIR}/backend/shares_no_code.cmake)
  endif()
endforeach()
