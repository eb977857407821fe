# Each study registers itself, and has a namespace of its own.
add_library(mchmc_studies OBJECT
  bias_variance.cpp
  bounces.cpp
  cauchy.cpp
  cold_start.cpp
  condition.cpp
  energy.cpp
  ergodicity.cpp
  ergodicity_course.cpp
  hamiltonians.cpp
  marginals.cpp
  phase_space.cpp
  scaling.cpp
  study.cpp
  table1.cpp
  table2.cpp
  volatility.cpp
  runner/efficiency.cpp
  runner/ess_table.cpp
  runner/figure.cpp
  runner/follower.cpp
  runner/grid.cpp
  runner/marginal.cpp
  runner/numbers.cpp
  runner/nuts_results.cpp
  runner/subjects.cpp)
target_link_libraries(mchmc_studies PRIVATE
  mchmc_headers Eigen3::Eigen fmt::fmt nlohmann_json::nlohmann_json)
# They only direct the work. As one unit and hardly optimised, they compile in a fraction of the time.
set_target_properties(mchmc_studies PROPERTIES UNITY_BUILD ${MCHMC_UNITY} UNITY_BUILD_BATCH_SIZE 0)
target_compile_options(mchmc_studies PRIVATE $<$<CONFIG:Release>:-Og>)
target_sources(mchmc_library PRIVATE $<TARGET_OBJECTS:mchmc_studies>)
