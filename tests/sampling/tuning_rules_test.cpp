// Each rule of warm-up, on made-up measurements.

#include <gmock/gmock.h>

#include <Eigen/LU>
#include <random>

#include "host/backend/cores.hpp"
#include "host/job/choose_chains.hpp"
#include "host/job/options.hpp"
#include "host/job/plan.hpp"
#include "host/tuning/matrix_functions.hpp"
#include "host/tuning/rules/approach.hpp"
#include "host/tuning/rules/centring.hpp"
#include "host/tuning/rules/length.hpp"
#include "host/tuning/rules/preconditioning.hpp"
#include "host/tuning/rules/settling.hpp"
#include "host/tuning/rules/step_size.hpp"
#include "tests/support/ensembles.hpp"

namespace mchmc::testing {
namespace {

using namespace detail;
using Eigen::ArrayXd;
using Eigen::MatrixXd;

MatrixXd unit_normals(int rows, int columns, unsigned seed) {
  std::mt19937 engine(seed);
  std::normal_distribution<double> normal;
  return MatrixXd::NullaryExpr(rows, columns, [&] { return normal(engine); });
}

Tallies tallies_of(std::initializer_list<std::pair<ScalarRow, double>> sums) {
  Tallies tallies;
  for (const auto& [row, sum] : sums) {
    tallies.sums[row - kTallyRows.first] = sum;
  }
  return tallies;
}

TEST(ChainCount, FollowsTheCostTheAccuracyAndTheCores) {
  EXPECT_EQ(chains_that_pay(500, 0.02, 16), 256);
  EXPECT_EQ(chains_that_pay(1e4, 0.02, 16), 64);
  EXPECT_EQ(chains_that_pay(2000, 0.04, 16), 64);
  EXPECT_EQ(chains_that_pay(1e7, 0.02, 16), 32);
  EXPECT_EQ(chains_that_pay(1e7, 0.005, 16), 256);
  EXPECT_EQ(chains_that_pay(1e7, 0.02, 12 * 16), 128);
  EXPECT_EQ(chains_that_pay(1e7, 0.02, 64 * 16), 256);
}

TEST(ChainCount, IgnoresTheThreadsAndStaysWhereTheStepsAreGiven) {
  const auto chains_of = [](Job job) {
    job = overridden(job, {.target = "gaussian", .dim = 4000, .backend = "cpu"});
    return make_plan(job).sampler.chains;
  };
  const int lanes =
      cores_of_process({}) *
      tile_width_of(Precision::kFloat, choose_instruction_set({}, target_of({"gaussian"}).density));
  EXPECT_EQ(chains_of({.threads = 1}), chains_that_pay(1e7, 0.02, lanes));
  EXPECT_EQ(chains_of({.threads = 64}), chains_of({.threads = 1}));
  EXPECT_EQ(chains_of({.steps = 100}), 256);
}

TEST(ApproachRules, ClimbOnlyFromStartsHundredsOfBandsApart) {
  EXPECT_FALSE(are_hopeless({-1500, -700, -10}, 10));
  EXPECT_TRUE(are_hopeless({-2500, -700, -10}, 10));
  EXPECT_EQ(hopeless_level({-5, -5, -5}, 10), 1995);
}

TEST(ApproachRules, AllowLargerErrorsFurtherFromEquilibrium) {
  EXPECT_DOUBLE_EQ(approach_energy_variance(16), 0.08);
  EXPECT_DOUBLE_EQ(approach_energy_variance(0), 5e-4);
}

TEST(ApproachRules, CorrectTheStepByTheSixthRootAndIgnoreAnOutlier) {
  std::vector<double> squares(40, 64);
  squares[3] = 1e12;
  squares[4] = NAN;
  EXPECT_DOUBLE_EQ(approach_step_factor(squares, 1, 0), 0.5);
  EXPECT_DOUBLE_EQ(approach_step_factor(squares, 1e12, 0), 3);
  EXPECT_DOUBLE_EQ(approach_step_factor(squares, 1e12, 0.2), 1);
  EXPECT_DOUBLE_EQ(approach_step_factor(squares, 1e12, 0.9), 0.3);
}

TEST(ApproachRules, TakeALengthOfTwoRadiiOrThreeSteps) {
  EXPECT_EQ(approach_length(10, 1), 20);
  EXPECT_EQ(approach_length(10, 9), 27);
}

TEST(ApproachRules, ArriveWhenNothingMovesOverALongEnoughWay) {
  const Landmark then = {0, ArrayXd::Zero(4), ArrayXd::Ones(4)};
  const Passage passage = {.chains = 1024, .lengths = 1, .step_factor = 1};
  EXPECT_TRUE(has_arrived(then, then, passage));
  EXPECT_FALSE(has_arrived({}, then, passage));
  EXPECT_FALSE(has_arrived(then, {1, ArrayXd::Constant(4, 0.2), then.variance}, passage));
  EXPECT_FALSE(has_arrived(then, {1, then.mean, ArrayXd::Constant(4, 1.3)}, passage));
  EXPECT_FALSE(has_arrived(then, then, {1024, 1, 2}));
  EXPECT_FALSE(has_arrived(then, then, {32, 4, 1}));
  EXPECT_TRUE(has_arrived(then, then, {32, 8, 1}));
}

TEST(StepSizeRules, AimForTheWantedRejections) {
  const auto factor_at = [](double acceptance) {
    return factor_for_rejections(tallies_of({{kSoundMoves, 1e6}, {kAcceptance, 1e6 * acceptance}}),
                                 2);
  };
  EXPECT_NEAR(factor_at(0.85), 1, 1e-9);
  EXPECT_NEAR(factor_at(0.7), std::pow(2, -0.25), 1e-5);
  EXPECT_EQ(factor_at(1), 1.5);
  EXPECT_EQ(factor_for_rejections(tallies_of({{kFailedMoves, 99}, {kSoundMoves, 1}}), 2), 0.6);
}

TEST(StepSizeRules, AimForTheWantedEnergyVariance) {
  const Tallies leg = tallies_of({{kSoundMoves, 10}, {kSoundSteps, 10}, {kEnergyErrorSquares, 20}});
  EXPECT_DOUBLE_EQ(factor_for_energy_variance(leg, 2, 1), std::pow(2, -1.0 / 7));
}

TEST(StepSizeRules, KeepDivergencesRareWhateverTheStepWasThen) {
  DivergenceRecord record;
  record.add(tallies_of({{kSoundMoves, 2000}}));
  EXPECT_FALSE(record.has_any());
  EXPECT_GT(record.largest_factor(0.02), 2);
  record.add(tallies_of({{kSoundMoves, 2000}, {kDivergentMoves, 16}}));
  EXPECT_TRUE(record.has_any());
  const double factor = record.largest_factor(0.02);
  EXPECT_DOUBLE_EQ(factor, std::sqrt(0.5));
  record.note_step_change(factor);
  EXPECT_DOUBLE_EQ(record.largest_factor(0.02), 1);
  record.fade(0.001);
  EXPECT_FALSE(record.has_any());
  EXPECT_FALSE(can_show_divergences(1500, 0.02));
  EXPECT_TRUE(can_show_divergences(2500, 0.02));
}

TEST(LengthRules, FollowOneSlowValueButNotNoise) {
  ArrayXd times = ArrayXd::Constant(1000, 2);
  times[7] = 4;
  EXPECT_EQ(slowest_time(times, 32), 2);
  times[7] = 100;
  EXPECT_GT(slowest_time(times, 32), 40);
  EXPECT_GT(slowest_time(times, 4096), 90);
}

TEST(LengthRules, LengthenARandomWalkButNotForRejections) {
  const Dynamics mams = dynamics_of(Sampler::kMams, "leapfrog", 1, 1, 10);
  const Tallies accepted = tallies_of({{kSoundMoves, 100}, {kAcceptance, 100}});
  EXPECT_NEAR(factor_for_length(mams, 1.6, accepted), 1, 1e-9);
  EXPECT_NEAR(factor_for_length(mams, 6.4, accepted), std::pow(4, 0.4), 1e-9);
  EXPECT_EQ(factor_for_length(mams, 1e3, accepted), 2);
  EXPECT_NEAR(factor_for_length(mams, 4.2, tallies_of({{kSoundMoves, 100}, {kAcceptance, 50}})), 1,
              1e-9);
  const Dynamics mclmc = dynamics_of(Sampler::kMclmc, "leapfrog", 0, 1, 10);
  EXPECT_DOUBLE_EQ(factor_for_length(mclmc, 45, accepted), 1.5);
}

TEST(LengthRules, ShortenTrajectoriesThatMeetAWall) {
  const Tallies walled = tallies_of({{kSoundMoves, 60}, {kFailedMoves, 40}, {kAcceptance, 60}});
  EXPECT_EQ(factor_for_length(dynamics_of(Sampler::kMams, "leapfrog", 1, 1, 10), 50, walled), 0.7);
}

TEST(SettlingRules, AskForMoreSamplesWhereThereAreDivergences) {
  EXPECT_EQ(wanted_ess_per_batch(true), 2 * wanted_ess_per_batch(false));
}

TEST(SettlingRules, TellADriftFromNoise) {
  EXPECT_FALSE(has_drifted({50, 0, 4}, {50, 1, 4}));
  EXPECT_TRUE(has_drifted({5000, 0, 4}, {5000, 1, 4}));
}

TEST(SettlingRules, FindACoordinateFrozenBesideOneThatMoves) {
  const ArrayXd means = ArrayXd::Constant(2, 1e6);
  const auto is_frozen = [&](double first, double second) {
    return has_a_frozen_coordinate({means, Eigen::Array2d(first, second)}, 100, 1e-7);
  };
  EXPECT_TRUE(is_frozen(0.01, 1));
  EXPECT_FALSE(is_frozen(1, 1));
  EXPECT_FALSE(is_frozen(0, 0));
}

// Far from equilibrium, and in coordinates that are partly centred already.
TEST(CentringRule, FindsANormalLikelihoodExactlyFromAnyPoints) {
  const Eigen::ArrayXXd normals = unit_normals(20, 3, 1);
  EffectPoints points = {.location = 4 * normals.col(0),
                         .scale = normals.col(1).exp(),
                         .residual = 3 + normals.col(2),
                         .narrowing = (1 + (2 * normals.col(1)).exp()).rsqrt(),
                         .gradient = {},
                         .is_normal = true};
  const ArrayXd effect = points.location + points.scale * points.residual;
  for (const double precision : {0.0, 0.3, 50.0}) {
    points.gradient =
        points.narrowing * (precision * points.scale * (7 - effect) - points.residual);
    const Likelihood found = fit_likelihood(points).value();
    EXPECT_NEAR(found.precision, precision, 1e-9);
    EXPECT_NEAR(found.peak, precision > 0 ? 7 : 0, 1e-9);
  }
  points.gradient[3] = NAN;
  EXPECT_FALSE(fit_likelihood(points));
}

/// Exact points of the normal whose covariance is S·Sᵀ.
std::array<PointTable, 2> points_of_normal(const MatrixXd& s, int count) {
  std::array<PointTable, 2> halves;
  for (const unsigned half : {0, 1}) {
    const MatrixXd y = unit_normals(static_cast<int>(s.rows()), count / 2, half);
    halves[half] = {s * y, -s.inverse().transpose() * y};
  }
  return halves;
}

TEST(LowRankFit, WhitensAWideAndANarrowDirectionFromFewerPointsThanDimensions) {
  constexpr int kDimension = 200;
  const Eigen::VectorXd narrow = Eigen::VectorXd::Ones(kDimension).normalized();
  const Eigen::VectorXd wide = Eigen::VectorXd::LinSpaced(kDimension, -1, 1).normalized();
  const MatrixXd s = MatrixXd::Identity(kDimension, kDimension) + 9 * wide * wide.transpose() -
                     0.95 * narrow * narrow.transpose();
  const ArrayXd diagonal =
      (s.rowwise().squaredNorm().array() / s.inverse().colwise().squaredNorm().transpose().array())
          .pow(0.25);
  const LowRank fit = fit_low_rank(points_of_normal(s, 128), diagonal, 8);
  EXPECT_EQ(fit.rank(), 2);
  const PointTable fresh = points_of_normal(s, 4000)[0];
  const MatrixXd y = fit.standardised(fresh.positions);
  const MatrixXd f = fit.forces(fresh.gradients);
  // At first the variances are 100 and 400 times the others. Noise alone gives 1.7.
  EXPECT_LT(largest_eigenvalue(covariance_of(y)), 3);
  EXPECT_LT(largest_eigenvalue(covariance_of(f)), 3);
}

TEST(LowRankFit, FindsNothingInNoise) {
  std::array<PointTable, 2> halves;
  for (const int half : {0, 1}) {
    halves[half] = {unit_normals(500, 64, half), unit_normals(500, 64, 2 + half)};
  }
  EXPECT_EQ(fit_low_rank(halves, ArrayXd::Ones(500), 8).rank(), 0);
}

TEST(PreconditioningRules, ConsiderTheKindsThatTheDimensionAllows) {
  EXPECT_EQ(point_needs({}, 10, 32).for_low_rank, 0);
  EXPECT_EQ(point_needs({}, 100, 32).needed, 208);
  EXPECT_EQ(point_needs({}, 100, 4096).useful, 4096);
  EXPECT_EQ(point_needs({}, 1000, 32).least_for_dense, 0);
  EXPECT_EQ(point_needs({}, 1000, 32).for_low_rank, 1000);
  EXPECT_EQ(point_needs({}, 1'000'000, 32).useful, 0);
  EXPECT_EQ(point_needs(PreconditionerKind::kDiagonal, 10, 32).useful, 0);
  EXPECT_EQ(directions_to_seek(0), 8);
  EXPECT_EQ(directions_to_seek(30), 32);
}

TEST(PreconditioningRules, TakeOnlyWhatPays) {
  ArrayXd stretches(5);
  stretches << 10, 8, 0.2, 2, 1.5;
  const LowRank fit = {ArrayXd::Ones(100), MatrixXd::Identity(100, 5), stretches};
  EXPECT_EQ(paying_directions(fit, StepCosts(100, 4000)), 4);
  EXPECT_EQ(paying_directions(fit, StepCosts(100, 1e6)), 5);

  const MatrixXd round = MatrixXd::Identity(2, 2);
  const MatrixXd narrow = Eigen::Vector2d(100, 0.01).asDiagonal();
  EXPECT_NEAR(dense_gain(round, round), 1, 1e-9);
  EXPECT_NEAR(dense_gain(narrow, narrow.inverse()), 100 / std::pow(2, 0.25), 0.1);
  const StepCosts costs(100, 1e4);
  EXPECT_DOUBLE_EQ(needed_dense_gain(costs, 0, false), 2);
  EXPECT_LT(needed_dense_gain(costs, 8, false), 2);
  EXPECT_LT(needed_dense_gain(costs, 0, true), 2);
}

}  // namespace
}  // namespace mchmc::testing
