#include "host/check/agreement.hpp"

#include <fmt/format.h>

namespace mchmc::detail {
namespace {

/// Rounding takes a point over the edge of a bin now and then. Even if one of five chains of
/// mams had stood still there, that would move the average count by only a fifth of a bin.
constexpr double kMostBinsMoved = 0.5;

constexpr int kMostFlippedChains = 2;
constexpr int kMostSeeds = 3;

struct Difference {
  double largest = 0;
  const char* quantity = "position";  // in which it is
  int chains_beyond_tolerance = 0;
  double bins_moved = 0;
};

/// For each column. It is infinite where a number is not finite.
Eigen::ArrayXd relative_errors(const Quantity& expected, const Quantity& actual) {
  const Eigen::ArrayXXd errors = (actual.values - expected.values).abs();
  const Eigen::ArrayXXd comparable = errors.isFinite().select(errors, HUGE_VAL);
  const Eigen::ArrayXd relative = comparable.colwise().maxCoeff().transpose() / expected.scales;
  return relative.isNaN().select(HUGE_VAL, relative);
}

/// How far the average count must move to turn one histogram into the other, at worst. A count
/// that is missing moves to the end.
double bins_moved(const Eigen::ArrayXXd& expected, const Eigen::ArrayXXd& actual) {
  double most = 0;
  for (Eigen::Index value = 0; value < expected.cols(); ++value) {
    double carried = 0;
    double moved = 0;
    for (int bin = 0; bin < kBins; ++bin) {
      carried += actual(bin, value) - expected(bin, value);
      moved += std::abs(carried);
    }
    most = std::max(most, moved / expected.col(value).sum());
  }
  return most;
}

Difference difference_of(const TrialOutcome& expected, const TrialOutcome& actual,
                         double tolerance) {
  Difference difference = {.bins_moved = bins_moved(expected.histograms, actual.histograms)};
  const auto compare = [&](const Quantity& wanted, const Quantity& found) {
    Eigen::ArrayXd errors = relative_errors(wanted, found);
    if (errors.maxCoeff() > difference.largest) {
      difference.largest = errors.maxCoeff();
      difference.quantity = wanted.name;
    }
    return errors;
  };
  Eigen::ArrayXd of_chains = Eigen::ArrayXd::Zero(expected.of_chains.front().values.cols());
  for (std::size_t k = 0; k < expected.of_chains.size(); ++k) {
    of_chains = of_chains.max(compare(expected.of_chains[k], actual.of_chains[k]));
  }
  difference.chains_beyond_tolerance = static_cast<int>((of_chains > tolerance).count());
  compare(expected.pooled_moments, actual.pooled_moments);
  return difference;
}

bool may_be_flips(const Trial& trial, const Difference& difference) {
  return trial.dynamics.is_adjusted() && difference.chains_beyond_tolerance > 0 &&
         difference.chains_beyond_tolerance <= kMostFlippedChains;
}

Finding judge(const Difference& difference, double tolerance) {
  const std::string largest =
      fmt::format("off by {:.1e} in {}", difference.largest, difference.quantity);
  if (difference.largest > tolerance) {
    return {Verdict::kFailed, fmt::format("{}, where {:.0e} is allowed; chains that differ: {}",
                                          largest, tolerance, difference.chains_beyond_tolerance)};
  }
  if (difference.bins_moved > kMostBinsMoved) {
    return {Verdict::kFailed,
            fmt::format("a histogram is off by {:.1f} bins", difference.bins_moved)};
  }
  return {Verdict::kPassed, largest};
}

}  // namespace

Finding check_agreement(const Trial& trial, std::uint64_t seed, const TrialRunner& run_other) {
  const double tolerance = tolerance_of(trial.precision);
  Difference difference;
  int seeds = 0;
  do {
    const TrialStart start = prepare_start(trial, seed + seeds);
    const TrialOutcome expected = run_trial(trial, start, {.threads = 1});
    difference = difference_of(expected, run_other(start), tolerance);
    ++seeds;
  } while (seeds < kMostSeeds && may_be_flips(trial, difference));

  Finding finding = judge(difference, tolerance);
  if (seeds > 1) {
    finding.detail += fmt::format(" (with the last of {} seeds)", seeds);
  }
  return finding;
}

}  // namespace mchmc::detail
