// Whole runs of hierarchical models, in either form.

#include <gmock/gmock.h>

#include <numeric>
#include <random>

#include <mchmc/sample.hpp>
#include "tests/kit/models.hpp"
#include "tests/support/runs.hpp"

namespace mchmc::testing {
namespace {

using ::testing::DoubleNear;
using ::testing::Pointwise;

enum class WrittenAs { kCentred, kStandardised };

/// Group means y with known errors, of effects θ ~ N(μ, τ). μ and τ have normal priors.
struct Groups {
  std::vector<double> y;
  std::vector<double> errors;
  double prior_sd = 5;

  /// It reports μ, τ, and then θ; in the standardised form, z between them.
  ModelFunction model(WrittenAs form) const {
    return [*this, form](Model& m) {
      const auto count = static_cast<int>(y.size());
      const Value mu = m.scalar("mu");
      const Value tau = m.scalar("tau", lower(0));
      m += normal_lpdf(stack({mu, tau}), 0, prior_sd);
      if (form == WrittenAs::kCentred) {
        const Value theta = m.vector("theta", count);
        m += normal_lpdf(theta, mu, tau) + normal_lpdf(y, theta, errors);
      } else {
        const Value z = m.vector("z", count);
        m += normal_lpdf(z, 0, 1) + normal_lpdf(y, m.report("theta", mu + tau * z), errors);
      }
    };
  }

  /// Of μ, τ and θ, by quadrature over τ. Given τ, the rest is normal.
  std::vector<Truth> truth() const {
    constexpr int kNodes = 20000;
    const auto count = std::ssize(y);
    const Eigen::ArrayXd means = Eigen::ArrayXd::Map(y.data(), count);
    const Eigen::ArrayXd noise = Eigen::ArrayXd::Map(errors.data(), count).square();
    double mass = 0;
    Eigen::ArrayXd first = Eigen::ArrayXd::Zero(2 + count);
    Eigen::ArrayXd second = first;
    for (int node = 0; node < kNodes; ++node) {
      const double tau = 8 * prior_sd * (node + 0.5) / kNodes;
      const Eigen::ArrayXd total = noise + tau * tau;
      const double of_mu = 1 / (total.inverse().sum() + 1 / (prior_sd * prior_sd));
      const double mu = of_mu * (means / total).sum();
      const double weight = std::exp(0.5 * (std::log(of_mu) + mu * mu / of_mu -
                                            (total.log() + means.square() / total).sum() -
                                            tau * tau / (prior_sd * prior_sd)));
      const Eigen::ArrayXd pooling = noise / total;
      Eigen::ArrayXd mean(2 + count);
      Eigen::ArrayXd variance(2 + count);
      mean << mu, tau, pooling * mu + (1 - pooling) * means;
      variance << of_mu, 0, pooling * tau * tau + pooling.square() * of_mu;
      mass += weight;
      first += weight * mean;
      second += weight * (variance + mean.square());
    }
    std::vector<Truth> result;
    for (Eigen::Index i = 0; i < first.size(); ++i) {
      const double mean = first[i] / mass;
      result.push_back({mean, std::sqrt(second[i] / mass - mean * mean)});
    }
    return result;
  }
};

Groups eight_schools() {
  return {{28, 8, -3, 7, -1, 1, 18, 12}, {15, 10, 16, 11, 9, 11, 10, 18}};
}

/// Half are measured well and half hardly at all, so that neither form suits.
Groups uneven_groups() {
  Groups groups;
  for (int j = 0; j < 12; ++j) {
    groups.y.push_back(0.3 * std::sin(j * j));
    groups.errors.push_back(j % 2 == 0 ? 0.1 : 3);
  }
  return groups;
}

Summary without_standardised(Summary summary) {
  std::erase_if(summary.parameters, [](const Parameter& each) { return each.name[0] == 'z'; });
  return summary;
}

TEST(HierarchicalRuns, AreRightInEitherFormAtLikeCost) {
  for (const Groups& groups : {eight_schools(), uneven_groups()}) {
    const Summary centred = summary_of({}, traced(groups.model(WrittenAs::kCentred)));
    const Summary standardised = summary_of({}, traced(groups.model(WrittenAs::kStandardised)));
    expect_right(centred, groups.truth());
    expect_right(without_standardised(standardised), groups.truth());
    EXPECT_EQ(centred.job.centring, "auto");
    EXPECT_LT(gradients_in(centred), 3 * gradients_in(standardised));
    EXPECT_LT(gradients_in(standardised), 3 * gradients_in(centred));
  }
}

TEST(HierarchicalRuns, TakeFarLongerWithCentringOff) {
  const detail::Target target = traced(eight_schools().model(WrittenAs::kCentred));
  const Summary off = summary_of({.chains = 32, .centring = "off"}, target);
  EXPECT_EQ(off.job.centring, "off");
  EXPECT_GT(gradients_in(off), 10 * gradients_in(summary_of({.chains = 32}, target)));
}

TEST(HierarchicalRuns, AreNotCentredWhereALengthIsGiven) {
  const Job job = {.steps = 10, .warmup = 20, .step_size = 0.1};
  EXPECT_EQ(summary_of(job, traced(eight_schools().model(WrittenAs::kCentred))).job.centring,
            "off");
}

TEST(HierarchicalRuns, ReachTheNeckOfNealsFunnel) {
  const detail::Target funnel = traced([](Model& m) {
    const Value v = m.scalar("v");
    m += normal_lpdf(v, 0, 3);
    m += normal_lpdf(m.vector("x", 9), 0, exp(v / 2));
  });
  const Summary summary = summary_of({.accuracy = 0.003, .watch = "v"}, funnel);
  expect_right(summary, {{0, 3}});
  EXPECT_NEAR(summary.parameters[0].sd, 3, 0.03);
}

TEST(Intervals, CoverCentredEightSchools) {
  const detail::Target target = traced(eight_schools().model(WrittenAs::kCentred));
  expect_intervals_to_cover(eight_schools().truth(),
                            [&](std::uint64_t seed) { return summary_of({.seed = seed}, target); });
}

// Simulation-based calibration (Talts et al., arXiv 1804.06788): where the truth is drawn from the
// prior, its rank among independent draws from the posterior is uniform.
TEST(HierarchicalRuns, AreCalibrated) {
  constexpr int kFits = 400;
  constexpr int kChains = 31;
  constexpr int kRankBins = 8;
  constexpr int kRanked = 4;  // μ, τ, and an effect of each kind
  std::array<std::array<int, kRankBins>, kRanked> counts = {};
  std::mt19937_64 engine(0);
  std::normal_distribution<double> normal;
  for (std::uint64_t fit = 0; fit < kFits; ++fit) {
    Groups groups = {.y = {}, .errors = {0.2, 3, 0.2, 3, 1, 1}, .prior_sd = 1};
    std::vector<double> truth = {normal(engine), std::abs(normal(engine))};
    for (const double error : groups.errors) {
      truth.push_back(truth[0] + truth[1] * normal(engine));
      groups.y.push_back(truth.back() + error * normal(engine));
    }
    const Summary summary =
        sample({.chains = kChains, .seed = fit, .steps = 40, .backend = "cpu", .draws = 1},
               groups.model(WrittenAs::kCentred));
    for (int value = 0; value < kRanked; ++value) {
      int rank = 0;
      for (int chain = 0; chain < kChains; ++chain) {
        rank += summary.draws[chain * truth.size() + value] < truth[value] ? 1 : 0;
      }
      ++counts[value][rank * kRankBins / (kChains + 1)];
    }
  }
  constexpr double kExpected = 1.0 * kFits / kRankBins;
  constexpr double kRareChiSquared = 24.3;  // one in 1,000, for 7 degrees of freedom
  for (const auto& bins : counts) {
    const auto miss_of = [&](int count) { return detail::square(count - kExpected) / kExpected; };
    EXPECT_LT(std::transform_reduce(bins.begin(), bins.end(), 0.0, std::plus(), miss_of),
              kRareChiSquared);
  }
}

class HierarchiesOnHardware : public OnEachBackend {
 protected:
  static Job job() {
    const bool is_cuda = GetParam() == detail::BackendKind::kCuda;
    return {.chains = 32, .accuracy = is_cuda ? 0.06 : 0.01, .backend = is_cuda ? "cuda" : "cpu"};
  }
};
MCHMC_ON_EACH_BACKEND(HierarchiesOnHardware);

TEST_P(HierarchiesOnHardware, AreRightWithALowRankPreconditioner) {
  Job low_rank = job();
  low_rank.preconditioner = "low-rank";
  const Summary summary = sample(low_rank, eight_schools().model(WrittenAs::kCentred));
  expect_right(summary, eight_schools().truth());
  EXPECT_EQ(summary.preconditioner, "low-rank");
}

TEST_P(HierarchiesOnHardware, ShowOnlyTheirOwnParameters) {
  const Groups groups = uneven_groups();
  const CompiledModel model = compile_model({}, [&](Model& m) {
    const Value tau = m.scalar("tau", lower(0));
    const Value theta = m.vector("theta", 12);
    m += normal_lpdf(tau, 0, 1);
    m += normal_lpdf(theta, 0, tau) + normal_lpdf(groups.y, theta, groups.errors);
    m.generate("twice", 2 * theta[1]);
  });
  Job short_run = job();
  short_run.accuracy.reset();
  short_run.steps = 40;
  short_run.warmup = 160;
  short_run.precision = "double";
  short_run.draws = 2;
  const Summary summary = sample(short_run, model);

  std::vector<double> coordinates;
  for (auto draw = summary.draws.begin(); draw != summary.draws.end(); draw += 14) {
    coordinates.push_back(std::log(draw[0]));
    coordinates.insert(coordinates.end(), draw + 1, draw + 13);
    EXPECT_NEAR(draw[13], 2 * draw[2], 1e-9);
  }
  EXPECT_THAT(summary.log_densities,
              Pointwise(DoubleNear(1e-8), model.evaluate(coordinates).log_densities));
  const Parameter& effect = summary.parameters[2];
  EXPECT_NEAR(summary.parameters.back().sd, 2 * effect.sd, 8 * effect.mcse_sd);
}

}  // namespace
}  // namespace mchmc::testing
