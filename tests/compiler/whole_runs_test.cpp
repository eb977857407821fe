// Whole runs of models that the compiler has changed much, against closed forms.

#include "tests/compiler/compiled.hpp"
#include "tests/support/runs.hpp"

#include <mchmc/sample.hpp>

namespace mchmc::testing {
namespace {

class CompiledRuns : public OnEachBackend {
 protected:
  static Job job() {
    if (GetParam() == detail::BackendKind::kCuda) {
      return {.chains = 32, .accuracy = 0.05, .backend = "cuda"};
    }
    return {.accuracy = 0.005, .backend = "cpu", .engine = "compiled"};
  }
};
MCHMC_ON_EACH_BACKEND(CompiledRuns);

// With flat priors the coefficients are Student's t, and the variance is inverse gamma.
TEST_P(CompiledRuns, FitALineThroughManyRows) {
  constexpr int kRows = 100000;
  const Value x = Value(scattered(kRows, 1)) - mean(scattered(kRows, 1));
  const Value y = 2 + 0.5 * x + 2.5 * Value(scattered(kRows, 2));
  const double level = mean(y).number();
  const double slope = (dot(x, y) / dot_self(x)).number();
  const double squares = dot_self(y - level - slope * x).number();
  const double variance = squares / (kRows - 5);
  const double sd = std::sqrt(squares / 2) *
                    std::exp(std::lgamma((kRows - 4) / 2.0) - std::lgamma((kRows - 3) / 2.0));

  const Summary summary = sample(job(), [&](Model& m) {
    const Value line = m.vector("line", 2);
    m += normal_lpdf(y, line[0] + line[1] * x, m.scalar("sd", lower(0)));
  });
  expect_right(summary, {{level, std::sqrt(variance / kRows)},
                         {slope, std::sqrt(variance / dot_self(x).number())},
                         {sd, sd / std::sqrt(2.0 * kRows)}});
}

// The state is linear in the drift, so the posterior of that is normal.
TEST_P(CompiledRuns, FitTheDriftOfARecursion) {
  const std::vector<double> y = scattered(24);
  double response = 0;
  double precision = 0;
  double pull = 0;
  for (const double each : y) {
    response = 0.5 * response + 1;
    precision += response * response;
    pull += response * each;
  }
  const Summary summary = sample(job(), [&](Model& m) {
    const Value drift = m.scalar("drift");
    Value state = 0;
    for (const double each : y) {
      state = 0.5 * state + drift;
      m += normal_lpdf(each, state, 1);
    }
  });
  expect_right(summary, {{pull / precision, 1 / std::sqrt(precision)}});
}

}  // namespace
}  // namespace mchmc::testing
