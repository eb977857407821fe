// From one seed, every back end, layout and instruction set must take the same steps.

#include <fmt/format.h>

#include "host/job/names.hpp"
#include "tests/backend/few_steps.hpp"

namespace mchmc::testing {
namespace {

using namespace detail;

class Agreement : public ::testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(, Agreement, ::testing::ValuesIn(builtin_names()),
                         [](const auto& test) { return test_name(test.param); });

TEST_P(Agreement, CudaWithTheCpuForEverySamplerAndIntegrator) {
  MCHMC_REQUIRE_CUDA();
  for (const auto& sampler : kSamplers) {
    for (const Integrator& integrator : kIntegrators) {
      SCOPED_TRACE(fmt::format("{}, {}", sampler.name, integrator.name));
      const Dynamics dynamics = dynamics_of(sampler.value, integrator.name, 0, 0.02, 0.05);
      expect_agreement({small_builtin(GetParam()), dynamics}, {BackendKind::kCuda});
    }
  }
}

TEST_P(Agreement, LanesThatShareAChainWithTheCpu) {
  MCHMC_REQUIRE_CUDA();
  for (const int lanes : {1, 4, 32, 64}) {
    SCOPED_TRACE(lanes);
    const Hardware hardware = {.kind = BackendKind::kCuda, .lanes_per_chain = lanes};
    expect_agreement({small_builtin(GetParam())}, hardware);
    expect_agreement(
        {small_builtin(GetParam()), dynamics_of(Sampler::kMams, "leapfrog", 1, 0.02, 0.05), 3,
         PreconditionerKind::kDense},
        hardware);
  }
}

TEST_P(Agreement, InstructionSetsWithOneAnother) {
  for (const InstructionSet set : kInstructionSets) {
    if (runs_here(set)) {
      SCOPED_TRACE(name_of(set));
      expect_agreement({.target = small_builtin(GetParam()), .chains = 19},
                       {.instruction_set = set});
    }
  }
}

TEST(Hamiltonians, AgreeBetweenCudaAndTheCpu) {
  MCHMC_REQUIRE_CUDA();
  for (const Kinetics kinetics : kAllKinetics) {
    for (const Sampler sampler : {Sampler::kMchmc, Sampler::kMclmc}) {
      SCOPED_TRACE(static_cast<int>(kinetics));
      Dynamics dynamics = dynamics_of(sampler, "yoshida", 0, 0.02, 0.05);
      dynamics.kinetics = kinetics;
      expect_agreement({small_builtin("icg"), dynamics}, {BackendKind::kCuda});
    }
  }
}

TEST(AwkwardSizes, AgreeBetweenCudaAndTheCpu) {
  MCHMC_REQUIRE_CUDA();
  for (const int chains : {1, 33, 500}) {
    for (const int dimension : {1, 2, 37}) {
      SCOPED_TRACE(fmt::format("{} chains, d = {}", chains, dimension));
      const Target target = target_of({.target = "icg", .dim = dimension});
      expect_agreement({.target = target, .chains = chains}, {BackendKind::kCuda});
    }
  }
}

}  // namespace
}  // namespace mchmc::testing
