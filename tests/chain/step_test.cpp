#include <gmock/gmock.h>

#include "host/ensemble/start.hpp"
#include "host/ensemble/statistics.hpp"
#include "tests/support/ensembles.hpp"

namespace mchmc::testing {
namespace {

using namespace detail;
using ::testing::DoubleNear;
using ::testing::Pointwise;

class Step : public OnEachBackend {
 protected:
  /// ln p = −½(x₁² + x₂²/4 + x₃²/9), at x = (1, −2, 0.5) with u = (0.6, 0, 0.8).
  static Ensemble known_chain(double q) {
    Ensemble chain =
        chain_at(independent_normal({0, 0, 0}, {1, 2, 3}), {1, -2, 0.5}, in(Precision::kDouble), q);
    chain.backend().write(chain.layout().direction, std::vector{0.6, 0.0, 0.8});
    return chain;
  }

  static double scalar(Ensemble& chain, ScalarRow row) { return chain.read({row, 1}, 1)[0]; }
};
MCHMC_ON_EACH_BACKEND(Step);

struct KnownStep {
  double q;
  const char* integrator;
  std::vector<double> x;
  std::vector<double> u;
  double kinetic_change;
};

MATCHER(RelativelyNear, "") {
  return abs(std::get<0>(arg) / std::get<1>(arg) - 1) < 1e-9;
}

TEST_P(Step, MatchesAnIndependentCalculation) {
  const std::vector<KnownStep> known_steps = {{0,
                                               "leapfrog",
                                               {1.272880299510, -1.978640512085, 0.918425757352},
                                               {0.469513767637, 0.087713010113, 0.878557482386},
                                               -0.327709977356},
                                              {0,
                                               "minimal-norm",
                                               {1.269804874692, -1.978396000380, 0.919528409959},
                                               {0.468921179744, 0.087766535359, 0.878868569502},
                                               -0.328623794826},
                                              {0,
                                               "omelyan",
                                               {1.269730358054, -1.978420008682, 0.919678665784},
                                               {0.469018754289, 0.087759598830, 0.878817194267},
                                               -0.328476415617},
                                              {1,
                                               "leapfrog",
                                               {1.258149262962, -1.967608438471, 0.926977452301},
                                               {0.394526017050, 0.133780974083, 0.909093984604},
                                               -0.301637320781},
                                              {1,
                                               "minimal-norm",
                                               {1.252908398635, -1.967136245362, 0.928052591031},
                                               {0.393056048100, 0.133927447536, 0.909708954473},
                                               -0.302766016723},
                                              {1,
                                               "omelyan",
                                               {1.252896305619, -1.967188502271, 0.928301230390},
                                               {0.393295853514, 0.133908315350, 0.909608121495},
                                               -0.302586336424}};
  for (const KnownStep& known : known_steps) {
    SCOPED_TRACE(::testing::Message() << "q = " << known.q << ", " << known.integrator);
    Ensemble chain = known_chain(known.q);
    const double before = scalar(chain, kLogDensity);
    chain.advance(dynamics_of(Sampler::kEsh, known.integrator, known.q, 0.5, 1), 1);
    EXPECT_THAT(chain.read(chain.layout().position, 1), Pointwise(RelativelyNear(), known.x));
    EXPECT_THAT(chain.read(chain.layout().direction, 1), Pointwise(RelativelyNear(), known.u));
    const double kinetic_change = scalar(chain, kEnergyError) + scalar(chain, kLogDensity) - before;
    EXPECT_NEAR(kinetic_change / known.kinetic_change, 1, 1e-9);
  }
}

TEST_P(Step, MatchesItUnderAPreconditioner) {
  for (const std::vector<double>& entries :
       {std::vector{1.0, 1.5, 2.0}, {1, 0, 0, 0, 1.5, 0, 0, 0, 2}}) {
    Ensemble chain = known_chain(1);
    chain.backend().share(Shared::kPreconditioner, entries);
    chain.advance(dynamics_of(Sampler::kEsh, "minimal-norm", 1, 0.5, 1), 1);
    EXPECT_THAT(chain.read(chain.layout().position, 1),
                Pointwise(RelativelyNear(), {1.254925381730, -1.925819923808, 1.349644549068}));
    EXPECT_THAT(chain.read(chain.layout().direction, 1),
                Pointwise(RelativelyNear(), {0.402470508899, 0.201743351108, 0.892926150222}));
  }
}

TEST_P(Step, EnergyErrorShowsEachIntegratorsOrder) {
  for (const Integrator& integrator : kIntegrators) {
    for (const Kinetics kinetics : kAllKinetics) {
      const auto error_after = [&](int steps) {
        Ensemble chain = known_chain(0);
        Dynamics dynamics = dynamics_of(Sampler::kEsh, integrator.name, 0, 1.0 / steps, 1);
        dynamics.kinetics = kinetics;
        // A Newtonian chain's unit speed is then that of its energy shell.
        dynamics.reference_log_density = scalar(chain, kLogDensity);
        chain.advance(dynamics, steps);
        return scalar(chain, kEnergyError);
      };
      EXPECT_NEAR(std::log2(error_after(32) / error_after(64)), integrator.order, 0.05)
          << integrator.name << ", kinetics " << static_cast<int>(kinetics);
    }
  }
}

TEST_P(Step, AChainWithItsOwnStepSizeAndLengthMovesAsUnderSharedOnes) {
  const std::vector<double> step_sizes = {0.25, 0.5, 0.125};
  const std::vector<double> lengths = {1, 0.75, 4};
  for (const Sampler sampler : {Sampler::kMclmc, Sampler::kMchmc}) {
    const auto positions = [&](double step_size, double length, bool is_grid) {
      Ensemble ensemble(small_builtin("funnel"), {3, 7, 0, in(Precision::kDouble)});
      start_at_random(ensemble);
      if (is_grid) {
        ensemble.scale_chains(step_sizes, lengths);
      }
      ensemble.advance(dynamics_of(sampler, "leapfrog", 0, step_size, length), 9);
      return read_columns(ensemble, ensemble.layout().position, 3);
    };
    const Eigen::ArrayXXd grid = positions(1, 1, true);
    for (int chain = 0; chain < 3; ++chain) {
      const Eigen::ArrayXXd shared = positions(step_sizes[chain], lengths[chain], false);
      EXPECT_TRUE(grid.col(chain).isApprox(shared.col(chain), 1e-12)) << chain;
    }
  }
}

TEST_P(Step, ThatIsNotFiniteIsUndoneAndItsPointStillCounts) {
  Ensemble chain =
      chain_at(independent_normal({0, 0}, {1e-6, 1}), {1e-6, 0.5}, in(Precision::kFloat), 1);
  chain.backend().write(chain.layout().direction, std::vector{0.6, 0.8});
  const double log_density = scalar(chain, kLogDensity);
  chain.advance(dynamics_of(Sampler::kEsh, "leapfrog", 1, 1e17, 1), 3, {.is_on = true});

  EXPECT_THAT(chain.read(chain.layout().position, 1), Pointwise(DoubleNear(1e-12), {1e-6, 0.5}));
  EXPECT_THAT(chain.read(chain.layout().direction, 1), Pointwise(DoubleNear(1e-6), {-0.6, -0.8}));
  EXPECT_EQ(scalar(chain, kLogDensity), log_density);
  EXPECT_EQ(chain.read(chain.layout().sums.all, 1)[0], 3);
  EXPECT_EQ(chain.read(chain.layout().sums.power(1), 1)[1], 1.5);
  const Tallies tallies = take_tallies(chain);
  EXPECT_EQ(tallies[kFailedMoves], 3);
  EXPECT_EQ(tallies[kSoundSteps], 0);
  EXPECT_EQ(tallies[kEnergyErrorSquares], 0);
}

/// On a density that is all but flat, only decoherence turns u.
class Decoherence : public ::testing::Test {
 protected:
  static constexpr int kDimension = 200;
  static constexpr int kChains = 400;

  /// ⟨u·u₀⟩ after each further step, where u₀ is the direction after the first.
  static std::vector<double> correlations(Sampler sampler, double length, int steps) {
    const Target flat =
        independent_normal(std::vector(kDimension, 0.0), std::vector(kDimension, 1e6));
    Ensemble ensemble(flat, {.chains = kChains, .seed = 5});
    start_at_random(ensemble);
    const auto step = [&] {
      ensemble.advance(dynamics_of(sampler, "leapfrog", 0, 1, length), 1);
      return read_columns(ensemble, ensemble.layout().direction, kChains);
    };
    const Eigen::ArrayXXd first = step();
    std::vector<double> result(steps);
    std::generate(result.begin(), result.end(), [&] { return (step() * first).sum() / kChains; });
    return result;
  }

  // One chain's u·u₀ has an sd of at most 1/√d.
  const double tolerance_ = 4 / std::sqrt(kDimension * kChains);
};

TEST_F(Decoherence, RefreshDecaysOverOneLength) {
  const std::vector<double> measured = correlations(Sampler::kMclmc, 5, 10);
  for (int step = 1; step <= 10; ++step) {
    EXPECT_NEAR(measured[step - 1], std::exp(-step / 5.0), tolerance_);
  }
}

TEST_F(Decoherence, BouncesComeAfterWholeSteps) {
  EXPECT_THAT(correlations(Sampler::kMchmc, 3.2, 5),
              Pointwise(DoubleNear(tolerance_), {1.0, 1.0, 1.0, 0.0, 0.0}));
}

TEST_F(Decoherence, EshHasNone) {
  EXPECT_THAT(correlations(Sampler::kEsh, 1, 3), ::testing::Each(DoubleNear(1, 1e-5)));
}

}  // namespace
}  // namespace mchmc::testing
