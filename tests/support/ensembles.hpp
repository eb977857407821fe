#pragma once

// Targets and ensembles for tests, on either back end.

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include <mchmc/compiled_model.hpp>
#include <mchmc/job.hpp>
#include "host/backend/gpu/cuda_module.hpp"
#include "host/ensemble/ensemble.hpp"

namespace mchmc::testing {

/// Skips the test where no CUDA device, real or emulated, can be used.
#define MCHMC_REQUIRE_CUDA()                                              \
  if (const auto obstacle = ::mchmc::detail::cuda_module().obstacle(0)) { \
    GTEST_SKIP() << *obstacle;                                            \
  }

/// Likewise, where no kernel can be compiled for it.
#define MCHMC_REQUIRE_NVRTC()                                                      \
  MCHMC_REQUIRE_CUDA()                                                             \
  if (const auto obstacle = ::mchmc::detail::cuda_module().compiler_obstacle(0)) { \
    GTEST_SKIP() << *obstacle;                                                     \
  }

inline constexpr std::array kAllKinetics = {
    detail::Kinetics::kPowerLaw, detail::Kinetics::kRelativistic, detail::Kinetics::kNewtonian,
    detail::Kinetics::kCanonical};

/// Runs each test on the CPU and on CUDA.
class OnEachBackend : public ::testing::TestWithParam<detail::BackendKind> {
 protected:
  void SetUp() override;
  static detail::Hardware in(detail::Precision precision) { return {GetParam(), precision}; }
};

#define MCHMC_ON_EACH_BACKEND(Suite)                                                              \
  INSTANTIATE_TEST_SUITE_P(                                                                       \
      , Suite,                                                                                    \
      ::testing::Values(::mchmc::detail::BackendKind::kCpu, ::mchmc::detail::BackendKind::kCuda), \
      [](const auto& test) { return test.index == 0 ? "cpu" : "cuda"; })

detail::Target target_of(const Job& job);

CompiledModel model_of(const detail::Target& target);

detail::Target independent_normal(const std::vector<double>& mean, const std::vector<double>& sd);

/// A small instance of a built-in target, with made-up data if it needs some.
detail::Target small_builtin(const std::string& name);

std::vector<std::string> builtin_names();

/// A name that GoogleTest accepts.
std::string test_name(std::string words);

/// One chain, at this position.
detail::Ensemble chain_at(const detail::Target& target, const std::vector<double>& position,
                          const detail::Hardware& hardware, double q = 0);

detail::Dynamics dynamics_of(detail::Sampler sampler, std::string_view integrator, double q,
                             double step_size, double decoherence_length);

}  // namespace mchmc::testing
