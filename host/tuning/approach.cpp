// The approach is the first stage of warm-up: unadjusted MCLMC takes the chains from their starts
// to near equilibrium, with longer steps the further away they are. It goes in rounds. A round is a
// run of steps at one ε, after which ε is corrected and the ensemble is measured, which refits the
// preconditioner and L. The chains have arrived when their moments are much as they were
// at the last landmark, an earlier measurement. Starts that are hopelessly far away climb first.
// Each landmark also chooses the centring anew.
// Differences of ln p are counted in bands: see log_density_band().

#include <algorithm>

#include "host/diagnostics/step_errors.hpp"
#include "host/ensemble/statistics.hpp"
#include "host/tuning/climb.hpp"
#include "host/tuning/rules/approach.hpp"
#include "host/tuning/stages.hpp"
#include "host/tuning/stuck_chains.hpp"

namespace mchmc::detail {
namespace {

/// A climb can also begin later, once there have been more milestones than this.
constexpr int kMilestonesBeforeLateClimb = 10;

/// A round lasts one step, plus the steps so far divided by this. Longer rounds lessen the host's
/// share of the work.
constexpr int kRoundLengthDivisor = 16;
/// Fits to points are costly, so their interval is at least the steps so far divided by this.
constexpr int kFitIntervalDivisor = 4;
/// A step straight across a narrow valley can conserve the energy and still throw a chain far out.
/// So a step fails if ln p falls by more than this.
constexpr int kBandsOfLargestFall = 2;

/// Few chains are pooled over snapshots until there are so many points.
constexpr double kLeastPoints = 24;
constexpr int kLeastPointsToPrecondition = 4;

/// The next landmark waits for at least this share of the steps that led to the last one.
constexpr double kLandmarkSpacing = 0.3;
/// If chains are stuck at an arrival, the approach begins again, up to so many arrivals in all.
constexpr int kMostArrivals = 3;

class Approach final : public Resumable {
 public:
  Approach(Tuner& tuner, std::int64_t last_step)
      : tuner_(tuner),
        ensemble_(tuner.ensemble),
        last_step_(last_step),
        band_(log_density_band(ensemble_)),
        space_(tuner.make_space()) {}

  bool proceed() override {
    if (climb_) {
      continue_climb();
      return true;
    }
    if (ensemble_.steps() >= last_step_) {
      return false;
    }
    if (!hopeless_above_) {
      judge_starts();
      return true;
    }

    if (ensemble_.steps() >= round_end_) {
      open_round();
    }
    advance_round();
    if (ensemble_.steps() != round_end_) {
      return true;
    }
    close_round();
    if (!is_measurement_due()) {
      if (ensemble_.chains() < tuner_.preconditioner.needs().needed) {
        take_snapshot();
      }
      return true;
    }
    return review_progress();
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
    hopeless_above_ = hopeless_level(starts, band_);
    if (are_hopeless(starts, band_)) {
      climb_.emplace();
    } else {
      begin();
    }
  }

  void continue_climb() {
    const bool is_climbing = climb_->proceed(tuner_, last_step_);
    if (!is_climbing) {
      climb_.reset();
      has_climbed_ = true;
      begin();
    }
  }

  void begin() {
    first_step_ = ensemble_.steps();
    landmark_ = {.step = first_step_};
    distance_ = 0;
    space_.forget_down_to(0);
    space_.points().forget_down_to(0);
    measure();
    const double usual_step = kFirstStepInRadii * std::sqrt(ensemble_.dimension());
    tuner_.set_step_size(tuner_.request.first_step_size.value_or(usual_step) / tuner_.speed());
  }

  void open_round() {
    const std::int64_t spent = ensemble_.steps() - first_step_;
    round_steps_ = std::min(1 + spent / kRoundLengthDivisor, last_step_ - ensemble_.steps());
    round_end_ = ensemble_.steps() + round_steps_;
  }

  /// Takes one launch of the round's steps.
  void advance_round() {
    const Dynamics dynamics = {
        .sampler = Sampler::kMclmc,
        .integrator = kLeapfrog,
        .q = 1,
        .step_size = tuner_.dynamics().step_size * tuner_.speed(),
        .decoherence_length = tuner_.dynamics().decoherence_length * tuner_.speed(),
        .largest_fall = kBandsOfLargestFall * band_};
    ensemble_.advance(dynamics, ensemble_.one_launch(dynamics, round_end_ - ensemble_.steps()));
  }

  /// Adds up the distance travelled, and corrects ε.
  void close_round() {
    const Dynamics& dynamics = tuner_.dynamics();
    distance_ +=
        static_cast<double>(round_steps_) * dynamics.step_size / dynamics.decoherence_length;
    factor_ = take_step_size_factor();
    tuner_.set_step_size(dynamics.step_size * factor_);
  }

  bool is_measurement_due() const {
    const std::int64_t spent_before = round_end_ - round_steps_ - first_step_;
    const std::int64_t unmeasured = ensemble_.steps() - measured_at_;
    return space_.points().capacity() == 0 || kFitIntervalDivisor * unmeasured >= spent_before;
  }

  /// Measures the ensemble, and decides what comes next. Returns false if the approach is over.
  bool review_progress() {
    const double earlier_median = median_;
    measure();
    if (needs_late_climb(earlier_median)) {
      climb_.emplace();
      return true;
    }
    if (is_landmark_recent()) {
      return true;
    }
    const Landmark earlier = landmark_;
    const Passage passage = {ensemble_.chains(), distance_, factor_};
    set_landmark();
    const bool is_there = has_arrived(earlier, landmark_, passage);
    // Only here, since two landmarks must be in the same coordinates.
    if (ensemble_.centring()) {
      tuner_.recentre(space_);
      median_ = median_log_density(ensemble_);
      set_landmark();
    }
    if (!is_there) {
      return true;
    }

    ++arrivals_;
    if (arrivals_ == kMostArrivals) {
      return false;
    }
    const bool were_stuck = restart_stuck_chains(ensemble_);
    if (!were_stuck) {
      return false;
    }
    // The stuck chains have spoilt ε and the preconditioner, so the approach begins again.
    begin();
    return true;
  }

  /// Few chains, or equal starts, show how far away they began only by how far ln p then rises.
  bool needs_late_climb(double earlier_median) const {
    return tuner_.result.course.size() > kMilestonesBeforeLateClimb && !has_climbed_ &&
           median_ > hopeless_above_ && median_ > earlier_median + band_;
  }

  /// Earlier points stay only where the chains are too few.
  void take_snapshot() {
    const auto kept_of = [&](double wanted) { return std::max(0.0, wanted - ensemble_.chains()); };
    space_.forget_down_to(kept_of(kLeastPoints));
    space_.points().forget_down_to(kept_of(tuner_.preconditioner.needs().needed));
    space_.add(ensemble_);
  }

  /// Takes a snapshot, and from it sets the preconditioner and L.
  void measure() {
    measured_at_ = ensemble_.steps();
    take_snapshot();
    if (space_.count() >= kLeastPointsToPrecondition) {
      tuner_.precondition(space_);
    }
    const double radius = tuner_.preconditioner.position_spread(space_);
    tuner_.set_length(approach_length(radius / tuner_.speed(), tuner_.dynamics().step_size));
    median_ = median_log_density(ensemble_);
    tuner_.note_milestone(median_);
  }

  /// Clears the tallies, and returns the factor for ε that they ask for.
  double take_step_size_factor() {
    const Eigen::ArrayXXd tallies = sample_tallies(ensemble_);
    ensemble_.backend().apply(Clear{kTallyRows});
    const double failed = tallies.row(kFailedMoves).sum();
    const double failed_share = failed / (failed + tallies.row(kSoundMoves).sum());
    ensemble_.note_failed_share(failed_share);
    const Eigen::ArrayXd squares = tallies.row(kEnergyErrorSquares) / tallies.row(kSoundSteps);
    const double wanted =
        approach_energy_variance(space_.equipartition_loss()) * ensemble_.dimension() +
        kRoundingVariancesAllowed * square(rounding_error(ensemble_));
    return approach_step_factor({squares.begin(), squares.end()}, wanted, failed_share);
  }

  /// A comparison with the landmark means nothing until the chains have travelled at least L, and
  /// the pooled points are new ones.
  bool is_landmark_recent() const {
    const std::int64_t elapsed = ensemble_.steps() - landmark_.step;
    const double needed_steps =
        kLandmarkSpacing * static_cast<double>(landmark_.step - first_step_) +
        std::max<double>(kLeastPoints, tuner_.preconditioner.needs().needed) / ensemble_.chains();
    return distance_ < 1 || static_cast<double>(elapsed) < needed_steps;
  }

  void set_landmark() {
    landmark_ = {ensemble_.steps(), space_.positions().mean, space_.positions().variance};
    distance_ = 0;
  }

  Tuner& tuner_;
  Ensemble& ensemble_;
  std::int64_t last_step_;
  double band_;
  PhaseSpace space_;
  std::optional<double> hopeless_above_;  // if ln p gets above this, the starts were hopeless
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
