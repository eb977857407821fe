#include "host/diagnostics/hidden_tails.hpp"

#include <algorithm>
#include <bitset>

#include "host/ensemble/statistics.hpp"

namespace mchmc::detail {
namespace {

/// With a smaller kurtosis, a value's sd comes from its bulk. A Laplace distribution has this one.
constexpr double kKurtosisOfALongTail = 6;
/// In median distances from the median. Beyond it a Cauchy has 3% of its mass, a Student's t with
/// three degrees of freedom 0.06%, and a Laplace distribution one millionth.
constexpr double kFarOut = 20;
constexpr std::size_t kLeastChainsInATail = 3;
/// This share of the chains leaves room for all those that are far out in a Cauchy.
constexpr double kOutermostShare = 0.1;

using ChainSet = std::bitset<kSampledChains>;

/// Each point's distance from the median of them all.
Eigen::ArrayXd distances_of(const Eigen::ArrayXd& points) {
  return (points - quantile(points, 0.5)).abs();
}

ChainSet chains_beyond(const Eigen::ArrayXd& distances, double limit) {
  ChainSet chains;
  for (Eigen::Index chain = 0; chain < distances.size(); ++chain) {
    chains[chain] = distances[chain] > limit;
  }
  return chains;
}

ChainSet chains_far_out(const Eigen::ArrayXd& distances) {
  return chains_beyond(distances, kFarOut * quantile(distances, 0.5));
}

bool holds_most_of(const ChainSet& chains, const ChainSet& tail) {
  return 2 * (chains & tail).count() > tail.count();
}

struct LongTailedValue {
  int place;
  ChainSet outermost;
  ChainSet far_out;
};

std::vector<LongTailedValue> long_tailed_values(const Assessment& assessment,
                                                const std::vector<Histogram>& histograms,
                                                int chains) {
  std::vector<LongTailedValue> values;
  for (int i = 0; i < std::ssize(histograms); ++i) {
    if (assessment.kinds[i] == ValueKind::kOrdinary &&
        assessment.estimates.kurtosis[i] > kKurtosisOfALongTail) {
      const Eigen::ArrayXd distances =
          distances_of(Eigen::ArrayXd::Map(histograms[i].examples.data(), chains));
      const double outermost = quantile(distances, 1 - kOutermostShare);
      values.push_back({i, chains_beyond(distances, outermost), chains_far_out(distances)});
    }
  }
  return values;
}

/// For each coordinate that seems to have a heavy tail, the chains that are in it.
std::vector<ChainSet> tails_of_coordinates(Ensemble& ensemble, int chains) {
  std::vector<ChainSet> tails;
  const int at_once = lines_at_once(chains);
  for (int first = 0; first < ensemble.target_dimension(); first += at_once) {
    const Rows rows = {ensemble.present_position().first + first,
                       std::min(at_once, ensemble.target_dimension() - first)};
    const Eigen::ArrayXXd coordinates = read_columns(ensemble, rows, chains);
    for (const auto& coordinate : coordinates.rowwise()) {
      const ChainSet tail = chains_far_out(distances_of(coordinate.transpose()));
      if (tail.count() >= kLeastChainsInATail) {
        tails.push_back(tail);
      }
    }
  }
  return tails;
}

}  // namespace

std::vector<int> values_with_hidden_tails(Ensemble& ensemble, const Assessment& assessment,
                                          const std::vector<Histogram>& histograms) {
  const int chains = std::min(ensemble.chains(), static_cast<int>(histograms[0].examples.size()));
  const std::vector<LongTailedValue> values = long_tailed_values(assessment, histograms, chains);
  if (values.empty()) {
    return {};
  }
  std::vector<ChainSet> tails = tails_of_coordinates(ensemble, chains);
  // A tail that an ordinary value shows has been judged by that value's histogram, which knows far
  // more than these few points.
  std::erase_if(tails, [&](const ChainSet& tail) {
    return std::ranges::any_of(
        values, [&](const LongTailedValue& value) { return holds_most_of(value.far_out, tail); });
  });
  std::vector<int> places;
  for (const LongTailedValue& value : values) {
    const auto makes_its_tail = [&](const ChainSet& tail) {
      return holds_most_of(value.outermost, tail);
    };
    if (std::ranges::any_of(tails, makes_its_tail)) {
      places.push_back(value.place);
    }
  }
  return places;
}

}  // namespace mchmc::detail
