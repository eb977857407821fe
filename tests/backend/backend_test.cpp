#include <gmock/gmock.h>

#include <set>

#include <mchmc/errors.hpp>
#include "host/diagnostics/recorder.hpp"
#include "host/ensemble/start.hpp"
#include "host/ensemble/statistics.hpp"
#include "tests/support/ensembles.hpp"

namespace mchmc::testing {
namespace {

using namespace detail;

class Backends : public OnEachBackend {};
MCHMC_ON_EACH_BACKEND(Backends);

TEST_P(Backends, SumProductsOverTheChainsThatAFilterKeeps) {
  for (const int chains : {1, 33, 500}) {
    Ensemble ensemble(target_of({"banana"}), {.chains = chains, .hardware = in(Precision::kFloat)});
    const Rows rows = ensemble.layout().position;
    std::vector<double> values;
    double products = 0;
    int kept = 0;
    for (int chain = 0; chain < chains; ++chain) {
      const double tested = chain == 7 ? std::nan("") : chain % 10;
      values.insert(values.end(), {tested, 0.5 * chain});
      if (tested <= 8) {
        products += (tested - 2) * (0.5 * chain + 1);
        ++kept;
      }
    }
    ensemble.backend().write(rows, values);
    const std::vector<Product> asked = {{{rows[0], 2}, {rows[1], -1}}, {}};
    EXPECT_THAT(ensemble.backend().sum(asked, {rows[0], 0, 8}),
                ::testing::ElementsAre(products, kept));
    EXPECT_EQ(count_chains(ensemble, {}), chains);
  }
}

TEST_P(Backends, MomentsAreTheWeightedMeanOfAllPoints) {
  constexpr int kChains = 5;
  constexpr int kDimension = 3;
  Ensemble ensemble(independent_normal({1, 2, 3}, {1, 1, 2}),
                    {kChains, 1, 0, in(Precision::kDouble)});
  start_at_random(ensemble);
  const Dynamics dynamics = dynamics_of(Sampler::kMclmc, "leapfrog", 0, 0.5, 2);
  Recorder recorder(ensemble, present_frame(ensemble, dynamics));
  double weights = 0;
  double squares = 0;
  for (int step = 0; step < 4; ++step) {
    recorder.advance(dynamics, 1);
    const Eigen::ArrayXXd x = read_columns(ensemble, ensemble.layout().position, kChains);
    const Eigen::ArrayXXd weight =
        (read_columns(ensemble, {kLogDensity, 1}, kChains) / kDimension).exp();
    weights += weight.sum();
    squares += (weight * x.row(2).square()).sum();
  }
  EXPECT_NEAR(recorder.estimates().moments.second_moment()[2], squares / weights, 1e-12);
}

TEST_P(Backends, LaunchSizesAndThreadsChangeNoBit) {
  for (const Sampler sampler : {Sampler::kMams, Sampler::kMchmc, Sampler::kMclmc}) {
    const auto final_state = [&](int steps_per_launch, int threads) {
      Hardware hardware = in(Precision::kFloat);
      hardware.threads = threads;
      Ensemble ensemble(small_builtin("funnel"), {70, 3, 0, hardware, steps_per_launch});
      start_at_random(ensemble);
      ensemble.backend().share(Shared::kPreconditioner, std::vector(ensemble.dimension(), 1.3));
      ensemble.backend().set_histograms({});
      ensemble.advance(dynamics_of(sampler, "leapfrog", 0, 0.3, 1), 17, {true, true, true, 2});
      return std::pair(ensemble.read({0, ensemble.layout().row_count}, 70),
                       ensemble.backend().histograms());
    };
    const auto expected = final_state(17, 1);
    EXPECT_EQ(final_state(1, 1), expected);
    EXPECT_EQ(final_state(5, 2), expected);
  }
}

TEST_P(Backends, HistogramsCountEachChainOnce) {
  Ensemble ensemble(target_of({"banana"}), {.chains = 33, .hardware = in(Precision::kFloat)});
  start_at(ensemble, {{}, 1, 2, {2.01, -6.1}});
  ensemble.backend().set_histograms({});
  ensemble.advance(dynamics_of(Sampler::kEsh, "leapfrog", 1, 1e-4, 1), 8,
                   {true, true, true, 4, 33});
  std::vector<Count> expected(2 * kBins);
  expected[192] = expected[kBins + 31] = static_cast<Count>(count_of(1.0)) * 33 * 8;
  EXPECT_EQ(ensemble.backend().histograms(), expected);
}

TEST_P(Backends, TheClimbFindsTheTopOfANarrowNormal) {
  const Target target = independent_normal({1000, -5, 0}, {1, 0.01, 30});
  Ensemble ensemble(target, {.chains = 5, .hardware = in(Precision::kDouble)});
  start_at_random(ensemble);
  for (int step = 0; step < 40; ++step) {
    ensemble.climb(step == 0, INFINITY);
  }
  EXPECT_THAT(ensemble.read({kLogDensity, 1}, 5), ::testing::Each(::testing::Gt(-1e-3)));
}

TEST_P(Backends, ChainsFromOnePointAllPart) {
  Ensemble ensemble(target_of({"banana"}), {.chains = 100, .hardware = in(Precision::kDouble)});
  start_at(ensemble, {{}, 1, 2, {0, 0}});
  ensemble.advance(dynamics_of(Sampler::kEsh, "leapfrog", 0, 0.3, 1), 1);
  const std::vector<double> values = ensemble.read(ensemble.layout().position, 100);
  EXPECT_EQ(std::set(values.begin(), values.end()).size(), values.size());
}

TEST_P(Backends, RefuseChainsThatCannotFit) {
  const Target wide = target_of({.target = "gaussian", .dim = 100000});
  EXPECT_THAT([&] { Ensemble(wide, {.chains = 100000000, .hardware = in(Precision::kFloat)}); },
              ::testing::ThrowsMessage<InputError>(::testing::HasSubstr("fewer --chains")));
}

}  // namespace
}  // namespace mchmc::testing
