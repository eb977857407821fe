#include <algorithm>
#include <utility>

#include "host/diagnostics/step_errors.hpp"
#include "host/ensemble/statistics.hpp"
#include "host/tuning/climb.hpp"
#include "host/tuning/stages.hpp"
#include "host/tuning/stuck_chains.hpp"

namespace mchmc::detail {
namespace {

/// Nearer starts do better without the climb, which takes them past the mass to the peak.
constexpr double kBandsOfAHopelessStart = 200;
/// For each dimension. It biases a variance by a few percent, which settling then removes.
constexpr double kLeastEnergyVariance = 5e-4;
constexpr int kMostArrivals = 3;
constexpr double kLeastPoints = 24;
constexpr double kMostSnapshotsPooled = 4;

/// Enough of the ensemble's state to tell later whether it has moved on.
struct Landmark {
  std::int64_t step = 0;
  double median_log_density = NAN;
  Eigen::ArrayXd mean = {};
  Eigen::ArrayXd variance = {};

  void archive(Archive& archive) {
    archive("step", step);
    archive("median_log_density", median_log_density);
    archive("mean", mean);
    archive("variance", variance);
  }
};

class Approach final : public Resumable {
 public:
  Approach(Tuner& tuner, std::int64_t last_step)
      : tuner_(tuner),
        ensemble_(tuner.ensemble),
        last_step_(last_step),
        band_(log_density_band(ensemble_)),
        space_(tuner.preconditioner.wants_dense(kMostSnapshotsPooled * ensemble_.chains())),
        wanted_points_(space_.is_dense() ? std::max(kLeastPoints, 2.0 * ensemble_.dimension() + 8)
                                         : kLeastPoints) {}

  bool proceed() override {
    if (climb_) {
      if (!climb_->proceed(tuner_, last_step_)) {
        climb_.reset();
        has_climbed_ = true;
        begin();
      }
      return true;
    }
    if (ensemble_.steps() >= last_step_) {
      return false;
    }
    if (!hopeless_above_) {
      judge_starts();
      return true;
    }
    return !advance_round() || !end_round() || goes_on();
  }

  void archive(Archive& archive) override {
    archive("space", space_);
    archive("hopeless_above", hopeless_above_);
    archive("climb", climb_);
    archive("has_climbed", has_climbed_);
    archive("arrivals", arrivals_);
    archive("round_steps", round_steps_);
    archive("round_end", round_end_);
    archive("first_step", first_step_);
    archive("measured_at", measured_at_);
    archive("median", median_);
    archive("factor", factor_);
    archive("landmark", landmark_);
    archive("distance", distance_);
  }

 private:
  void judge_starts() {
    const std::vector<double> starts = sample_row(ensemble_, kLogDensity);
    hopeless_above_ = quantile(starts, 0.1) + kBandsOfAHopelessStart * band_;
    if (quantile(starts, 0.9) > *hopeless_above_) {
      climb_.emplace();
    } else {
      begin();
    }
  }

  void begin() {
    first_step_ = ensemble_.steps();
    landmark_ = {.step = first_step_};
    distance_ = 0;
    space_.forget_down_to(0);
    measure();
    tuner_.set_step_size(
        tuner_.request.first_step_size.value_or(0.1 * std::sqrt(ensemble_.dimension())) /
        tuner_.speed());
  }

  /// Returns whether the round has ended. Rounds grow with the time spent, so that the host's share
  /// of the work falls.
  bool advance_round() {
    if (ensemble_.steps() >= round_end_) {
      round_steps_ =
          std::min(1 + (ensemble_.steps() - first_step_) / 16, last_step_ - ensemble_.steps());
      round_end_ = ensemble_.steps() + round_steps_;
    }
    // A step straight across a narrow valley can conserve the energy and still throw a chain far
    // out. The limit on its fall catches that.
    const Dynamics dynamics = {
        .sampler = Sampler::kMclmc,
        .integrator = kLeapfrog,
        .q = 1,
        .step_size = tuner_.dynamics().step_size * tuner_.speed(),
        .decoherence_length = tuner_.dynamics().decoherence_length * tuner_.speed(),
        .largest_fall = 2 * band_};
    ensemble_.advance(dynamics, ensemble_.one_launch(dynamics, round_end_ - ensemble_.steps()));
    return ensemble_.steps() == round_end_;
  }

  /// Sets ε. Says whether the ensemble is to be measured: dense statistics cost many steps, and are
  /// taken less often.
  bool end_round() {
    const Dynamics& dynamics = tuner_.dynamics();
    distance_ +=
        static_cast<double>(round_steps_) * dynamics.step_size / dynamics.decoherence_length;
    factor_ = step_size_factor();
    tuner_.set_step_size(dynamics.step_size * factor_);
    const std::int64_t spent_before = round_end_ - round_steps_ - first_step_;
    return !space_.is_dense() || 4 * (ensemble_.steps() - measured_at_) >= spent_before;
  }

  /// Measures the ensemble, and says whether it has further to go.
  bool goes_on() {
    const double before = median_;
    measure();
    if (tuner_.result.course.size() > 10 && !has_climbed_ && median_ > hopeless_above_ &&
        median_ > before + band_) {
      // Few chains, or equal starts, show only by their fall how far away they began.
      climb_.emplace();
    } else if (has_arrived()) {
      // Chains that were stuck have spoilt ε and the preconditioner, so the approach goes on.
      if (++arrivals_ == kMostArrivals || !restart_stuck_chains(ensemble_)) {
        return false;
      }
      begin();
    }
    return true;
  }

  void measure() {
    measured_at_ = ensemble_.steps();
    space_.forget_down_to(std::max(0.0, wanted_points_ - ensemble_.chains()));
    space_.add(ensemble_);
    if (space_.count() >= 4) {
      tuner_.precondition(space_);
    }
    const double radius = tuner_.preconditioner.position_spread(space_);
    tuner_.set_length(std::max(2 * radius / tuner_.speed(), 3 * tuner_.dynamics().step_size));
    median_ = median_log_density(ensemble_);
    tuner_.note_milestone(median_);
  }

  /// Far from equilibrium a large bias does no harm, and long steps arrive sooner.
  double wanted_energy_variance() {
    const double loss = space_.equipartition_loss();
    const double per_dimension = std::max(kLeastEnergyVariance, 0.01 * std::pow(loss, 0.75));
    return per_dimension * ensemble_.dimension() + 4 * square(rounding_error(ensemble_));
  }

  /// Var ΔE grows as ε⁶. Failed steps have no energy error. They cut ε only when they are common,
  /// since beside a wall some fail at any ε.
  double step_size_factor() {
    const Eigen::ArrayXXd tallies = sample_tallies(ensemble_);
    ensemble_.backend().apply(Clear{kTallyRows});
    const double failed = tallies.row(kFailedMoves).sum();
    const double failed_share = failed / (failed + tallies.row(kSoundMoves).sum());
    ensemble_.note_failed_share(failed_share);
    if (failed_share > 0.25) {
      return failed_share > 0.75 ? 0.3 : 0.7;
    }
    const Eigen::ArrayXd squares = tallies.row(kEnergyErrorSquares) / tallies.row(kSoundSteps);
    std::vector<double> sound(squares.begin(), squares.end());
    std::erase_if(sound, [](double value) { return std::isnan(value); });
    const double variance = capped_mean(sound, quantile(sound, 0.95));
    const double factor = std::pow(wanted_energy_variance() / variance, 1.0 / 6);
    return std::clamp(std::isnan(factor) ? 3.0 : factor, 0.3, failed_share > 0.1 ? 1.0 : 3.0);
  }

  /// Compares the ensemble with itself some time ago, in which it has travelled far enough to
  /// change.
  bool has_arrived() {
    const std::int64_t elapsed = ensemble_.steps() - landmark_.step;
    const double needed_steps = 0.3 * static_cast<double>(landmark_.step - first_step_) +
                                wanted_points_ / ensemble_.chains();
    if (distance_ < 1 || static_cast<double>(elapsed) < needed_steps) {
      return false;
    }
    const Landmark then = std::exchange(
        landmark_,
        {ensemble_.steps(), median_, space_.positions().mean, space_.positions().variance()});
    distance_ = 0;
    if (then.mean.size() == 0) {
      return false;
    }

    const Eigen::ArrayXd variance = (landmark_.variance + then.variance) / 2;
    const Eigen::ArrayXd changes = (landmark_.mean - then.mean).square() / variance +
                                   ((landmark_.variance - then.variance) / variance).square() / 2;
    const double change = std::sqrt(changes.isNaN().select(0, changes).mean() / 2);
    const double rise = abs(median_ - then.median_log_density) / std::sqrt(ensemble_.dimension());
    const double tolerance = 0.03 + 2.5 / std::sqrt(ensemble_.chains());
    return change < tolerance && rise < 2 * tolerance + rounding_error(ensemble_) && factor_ < 1.5;
  }

  Tuner& tuner_;
  Ensemble& ensemble_;
  std::int64_t last_step_;
  double band_;
  PhaseSpace space_;
  double wanted_points_;                  // fewer chains than this are pooled over steps
  std::optional<double> hopeless_above_;  // a median ln p that shows the starts to have been so
  std::optional<Climb> climb_;
  bool has_climbed_ = false;
  int arrivals_ = 0;
  std::int64_t round_steps_ = 0;
  std::int64_t round_end_ = 0;
  std::int64_t first_step_ = 0;
  std::int64_t measured_at_ = 0;
  double median_ = NAN;  // of ln p
  double factor_ = 1;    // by which ε last changed
  Landmark landmark_;
  double distance_ = 0;  // since the landmark, in decoherence lengths
};

}  // namespace

std::unique_ptr<Resumable> make_approach(Tuner& tuner, std::int64_t last_step) {
  return std::make_unique<Approach>(tuner, last_step);
}

}  // namespace mchmc::detail
