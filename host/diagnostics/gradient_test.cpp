#include "host/diagnostics/gradient_test.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/ensemble/statistics.hpp"

namespace mchmc::detail {
namespace {

using Eigen::ArrayXd;
using Eigen::ArrayXXd;

/// The steps are ¼, 1/16 and so on, of each coordinate's size.
constexpr int kSteps = 8;
constexpr double kStepRatio = 0.25;
/// Few chains take several turns, so that fewer coordinates share a test.
constexpr int kMostTestRounds = 8;
/// A slope that is within this share of a difference is right.
constexpr double kTolerance = 0.03;
/// A miss counts only if it is so many times the difference's own error.
constexpr double kMargin = 4;
/// The rounding of ln p, in its last bits.
constexpr double kBitsOfNoise = 8;
/// A slope is wrong once so many steps in a row have missed it.
constexpr int kMissesOfAWrongSlope = 2;
/// If a longer step came so many times nearer, the short ones have met rounding that the size of
/// ln p does not show.
constexpr int kMissRatioOfRounding = 2;

/// The evidence on one chain's slope, from ever shorter steps.
class Trial {
 public:
  explicit Trial(double slope) : slope_(slope) {}

  /// Takes the one-sided differences of the next shorter step, and the error that rounding gives
  /// them.
  void add_step(double forward, double backward, double noise) {
    const double central = (forward + backward) / 2;
    const double miss = abs(central - slope_);
    const bool is_flat = forward == 0 && backward == 0;
    const double earlier_miss = abs(difference_ - slope_);
    if (kMargin * noise > earlier_miss || (is_flat && steps_ >= kMissesOfAWrongSlope)) {
      is_open_ = false;  // This step and shorter ones show nothing but rounding.
    } else if (miss <= kTolerance * std::max(abs(central), abs(slope_)) + kMargin * noise) {
      misses_ = 0;
      is_open_ = false;
    } else {
      const bool is_converged = kMargin * abs(forward - backward) < miss;
      const bool is_as_before = kMargin * abs(central - difference_) < miss;
      if (!is_converged) {
        misses_ = 0;
      } else if (is_as_before) {
        ++misses_;
      } else {
        misses_ = 1;
      }
      difference_ = central;
      least_miss_ = std::fmin(least_miss_, miss);
    }
    ++steps_;
  }

  bool is_open() const { return is_open_; }

  bool is_wrong() const {
    return misses_ >= kMissesOfAWrongSlope &&
           kMissRatioOfRounding * least_miss_ > abs(difference_ - slope_);
  }

  double slope() const { return slope_; }
  double difference() const { return difference_; }

 private:
  double slope_;
  double difference_ = NAN;
  double least_miss_ = NAN;
  int steps_ = 0;
  int misses_ = 0;  // in a row, up to the shortest step that rounding allows
  bool is_open_ = true;
};

/// Moves the chains to these positions, and returns their ln p.
ArrayXd evaluate_at(Ensemble& ensemble, const ArrayXXd& positions) {
  ensemble.backend().write({ensemble.layout().position.first, ensemble.target_dimension()},
                           {positions.data(), positions.data() + positions.size()});
  ensemble.evaluate();
  return read_columns(ensemble, {kLogDensity, 1}, ensemble.chains()).transpose();
}

/// Starts may all be at a mode, where a wrong gradient is 0 like the right one.
ArrayXXd jittered(const ArrayXXd& positions) {
  constexpr double kJitter = 0.1;
  const auto count = static_cast<double>(positions.size());
  const ArrayXd waves = ArrayXd::LinSpaced(positions.size(), 1, count).square().sin();
  return positions + kJitter * waves.reshaped(positions.rows(), positions.cols());
}

/// A trial for each chain, along its column of `directions`.
std::vector<Trial> try_slopes(Ensemble& ensemble, const ArrayXXd& positions,
                              const ArrayXd& log_densities, const ArrayXXd& gradients,
                              const ArrayXXd& directions) {
  const double bit = epsilon_of(ensemble.precision());
  std::vector<Trial> trials;
  trials.reserve(ensemble.chains());
  for (int chain = 0; chain < ensemble.chains(); ++chain) {
    trials.emplace_back((gradients.col(chain) * directions.col(chain)).sum());
  }
  const auto is_open = [](const Trial& trial) { return trial.is_open(); };
  for (int k = 1; k <= kSteps && std::any_of(trials.begin(), trials.end(), is_open); ++k) {
    const double step = std::pow(kStepRatio, k);
    const ArrayXd ahead = evaluate_at(ensemble, positions + step * directions);
    const ArrayXd behind = evaluate_at(ensemble, positions - step * directions);
    for (int chain = 0; chain < ensemble.chains(); ++chain) {
      const double here = log_densities[chain];
      if (trials[chain].is_open()) {
        trials[chain].add_step((ahead[chain] - here) / step, (here - behind[chain]) / step,
                               kBitsOfNoise * bit * (abs(here) + 1) / step);
      }
    }
  }
  return trials;
}

}  // namespace

std::optional<std::string> find_wrong_gradient(Ensemble& ensemble) {
  const int chains = ensemble.chains();
  const int dimension = ensemble.target_dimension();
  const Layout& layout = ensemble.layout();
  const ArrayXXd starts = read_columns(ensemble, {layout.position.first, dimension}, chains);
  const ArrayXXd positions = jittered(starts);
  const ArrayXd log_densities = evaluate_at(ensemble, positions);
  const ArrayXXd gradients = read_columns(ensemble, {layout.gradient.first, dimension}, chains);
  const int rounds = std::min((dimension + chains - 1) / chains, kMostTestRounds);
  const int spacing = std::min(dimension, rounds * chains);

  std::optional<std::string> finding;
  for (int round = 0; round < rounds && !finding; ++round) {
    const auto first_coordinate = [&](int chain) { return (round * chains + chain) % spacing; };
    ArrayXXd directions = ArrayXXd::Zero(dimension, chains);
    for (int chain = 0; chain < chains; ++chain) {
      for (int i = first_coordinate(chain); i < dimension; i += spacing) {
        directions(i, chain) = 1 + abs(positions(i, chain));
      }
    }
    const std::vector<Trial> trials =
        try_slopes(ensemble, positions, log_densities, gradients, directions);
    const auto wrong = std::find_if(trials.begin(), trials.end(),
                                    [](const Trial& trial) { return trial.is_wrong(); });
    if (wrong != trials.end()) {
      const auto chain = static_cast<int>(wrong - trials.begin());
      const int first = first_coordinate(chain);
      const double length = directions.col(chain).matrix().norm();
      finding = fmt::format(
          "the gradient is wrong: near the start of chain {}, along coordinate {}{}, it gives a "
          "slope "
          "of {:.4g}, and differences of ln p give {:.4g}",
          chain, first, first + spacing < dimension ? fmt::format(" + {}k", spacing) : "",
          wrong->slope() / length, wrong->difference() / length);
    }
  }
  evaluate_at(ensemble, starts);
  return finding;
}

}  // namespace mchmc::detail
