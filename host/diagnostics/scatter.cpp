#include "host/diagnostics/scatter.hpp"

#include <array>

#include "host/ensemble/statistics.hpp"

namespace mchmc::detail {
namespace {

/// The powers of y whose sums are multiplied.
struct PowerPair {
  int left;
  int right;
};

constexpr std::array<PowerPair, 6> kPairs = {{{0, 0}, {0, 1}, {0, 2}, {1, 1}, {1, 2}, {2, 2}}};

/// Where Σw·yᵢ^power is in WeightedSums.
Eigen::Index place_of(int power, Eigen::Index i, Eigen::Index reported) {
  return power == 0 ? 0 : 1 + (power - 1) * reported + i;
}

}  // namespace

Scatter::Scatter(int reported) : products_(Eigen::ArrayXXd::Zero(reported, kPairs.size())) {}

Scatter::Scatter(Ensemble& ensemble, const Filter& filter)
    : Scatter(ensemble.layout().sizes.watched) {
  const std::vector<int> totals = ensemble.watched_rows(ensemble.layout().totals);
  const auto reported = static_cast<int>(products_.rows());
  const auto product = [&](int index) {
    const auto factor = [&](int power) {
      return Factor{totals[place_of(power, index % reported, reported)]};
    };
    return Product{factor(kPairs[index / reported].left), factor(kPairs[index / reported].right)};
  };
  products_.reshaped() = sum_each(ensemble, static_cast<int>(products_.size()), product, filter);
  groups_ = filter.row == Factor::kNoRow ? ensemble.chains() : count_chains(ensemble, filter);
}

void Scatter::add(const Eigen::ArrayXXd& groups) {
  const Eigen::Index reported = products_.rows();
  for (const auto& sums : groups.colwise()) {
    for (int pair = 0; pair < std::ssize(kPairs); ++pair) {
      for (Eigen::Index i = 0; i < reported; ++i) {
        products_(i, pair) += sums[place_of(kPairs[pair].left, i, reported)] *
                              sums[place_of(kPairs[pair].right, i, reported)];
      }
    }
    ++groups_;
  }
}

Errors Scatter::errors(const WeightedSums& total) const {
  const Eigen::Index reported = products_.rows();
  const Moments moments = total.moments(Eigen::ArrayXd::Zero(reported));
  const double scale = groups_ < 2 ? NAN : groups_ / (groups_ - 1.0) / square(total.all[0]);
  Errors errors{Eigen::ArrayXd(reported), Eigen::ArrayXd(reported)};
  for (Eigen::Index i = 0; i < reported; ++i) {
    // A group pulls an estimate by c₀W + c₁A + c₂B. This sums the squares of that.
    const auto squared_pulls = [&](const std::array<double, 3>& c) {
      double squares = 0;
      for (int pair = 0; pair < std::ssize(kPairs); ++pair) {
        const auto [left, right] = kPairs[pair];
        squares += (left == right ? 1 : 2) * c[left] * c[right] * products_(i, pair);
      }
      return at_least(squares, 0) * scale;
    };
    const double mean = moments.mean[i];
    errors.of_mean[i] = squared_pulls({-mean, 1, 0});
    errors.of_variance[i] = squared_pulls({square(mean) - moments.variance[i], -2 * mean, 1});
  }
  return errors;
}

}  // namespace mchmc::detail
