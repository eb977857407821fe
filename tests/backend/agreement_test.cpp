// From one seed, every back end, layout and instruction set must take the same steps.

#include <fmt/format.h>

#include "host/diagnostics/recorder.hpp"
#include "host/ensemble/start.hpp"
#include "host/ensemble/statistics.hpp"
#include "host/job/names.hpp"
#include "tests/support/ensembles.hpp"

namespace mchmc::testing {
namespace {

using namespace detail;

constexpr std::array kPrecisions = {Precision::kFloat, Precision::kDouble};

struct Trial {
  Target target;
  Dynamics dynamics = dynamics_of(Sampler::kMclmc, "minimal-norm", 0, 0.02, 0.05);
  int chains = 3;
  bool has_extras = false;  // a climb first, and a dense preconditioner
};

/// After five steps: the positions, the directions, and the moments that the back end reduced.
std::vector<Eigen::ArrayXXd> outcome(const Trial& trial, const Hardware& hardware) {
  Ensemble ensemble(trial.target, {trial.chains, 11, trial.dynamics.q, hardware});
  start_at_random(ensemble);
  if (trial.has_extras) {
    ensemble.climb(true, INFINITY);
    ensemble.climb(false, INFINITY);
    Eigen::MatrixXd factor =
        Eigen::MatrixXd::Constant(ensemble.dimension(), ensemble.dimension(), 0.02)
            .triangularView<Eigen::Lower>();
    factor.diagonal().setConstant(0.2);
    ensemble.backend().share(Shared::kPreconditioner,
                             {factor.data(), factor.data() + factor.size()});
  }
  Dynamics dynamics = trial.dynamics;
  dynamics.reference_log_density = median_log_density(ensemble);
  Recorder recorder(ensemble, present_frame(ensemble, dynamics), Histograms::kOn);
  recorder.advance(dynamics, 5);
  const Moments moments = recorder.estimates().moments;
  return {read_columns(ensemble, ensemble.layout().position, trial.chains),
          read_columns(ensemble, ensemble.layout().direction, trial.chains), moments.mean,
          moments.second_moment()};
}

void expect_agreement(const Trial& trial, Hardware other) {
  for (const Precision precision : kPrecisions) {
    other.precision = precision;
    const auto expected = outcome(trial, {BackendKind::kCpu, precision});
    const auto actual = outcome(trial, other);
    // Stiff starts amplify a rounding error some hundredfold in five steps.
    const double tolerance = precision == Precision::kFloat ? 1e-4 : 1e-12;
    for (std::size_t part = 0; part < expected.size(); ++part) {
      const Eigen::ArrayXXd errors =
          (actual[part] - expected[part]).abs() / (1 + expected[part].abs());
      EXPECT_LT(errors.maxCoeff<Eigen::PropagateNaN>(), tolerance) << "part " << part;
    }
  }
}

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
  for (const int lanes : {1, 4, 32}) {
    SCOPED_TRACE(lanes);
    const Hardware hardware = {.kind = BackendKind::kCuda, .lanes_per_chain = lanes};
    expect_agreement({small_builtin(GetParam())}, hardware);
    expect_agreement({small_builtin(GetParam()),
                      dynamics_of(Sampler::kMams, "leapfrog", 1, 0.02, 0.05), 3, true},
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
