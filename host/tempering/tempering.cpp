#include "host/tempering/tempering.hpp"

#include <algorithm>
#include <limits>
#include <numbers>

#include "host/ensemble/start.hpp"
#include "host/ensemble/statistics.hpp"
#include "host/tempering/particles.hpp"
#include "host/tempering/peaks.hpp"
#include "host/tuning/window.hpp"

namespace mchmc::detail {
namespace {

/// The errors come from so many groups. More would be smaller, and each more biased.
constexpr int kMostGroups = 16;
constexpr int kLeastChainsOfAGroup = 8;

/// A trajectory is so many radii of the ensemble long, a quarter turn in a normal. Separate modes
/// inflate the radius, so its steps are limited.
constexpr double kTemperedLengthInRadii = 1.5;
constexpr int kMostTemperedStepsPerLength = 12;
constexpr double kFirstTemperedStepInRadii = 0.3;
/// A stage moves the chains until ln p has no more than this correlation with what it was. Modes of
/// different heights keep it up for ever, so the moves are limited.
constexpr double kCorrelationOfAMovedStage = 0.5;
constexpr int kMostMovesOfAStage = 4;
/// Far more than any proper density takes.
constexpr int kMostStages = 20000;

/// A mode may be too narrow for any step to enter. So ln p is read near the chains, at so many
/// points for each effective sample that is wanted.
constexpr double kPointsTriedPerSample = 50;
constexpr double kMostPointsTriedPerChain = 64;

/// Then windows follow each other until two agree.
constexpr int kMostWindowsAtTarget = 6;
constexpr double kGrowthOfWindowsAtTarget = 1.5;
/// The errors should be this share of the accuracy, so that sampling need not improve on them.
constexpr double kShareOfAccuracyAimedAt = 0.9;

std::vector<int> bounds_of_groups(const Ensemble& ensemble) {
  std::vector<int> bounds = numbers_from(0, ensemble.groups() + 1);
  for (int& bound : bounds) {
    bound = ensemble.first_of_group(bound);
  }
  return bounds;
}

double correlation_of(const Eigen::ArrayXd& a, const Eigen::ArrayXd& b) {
  const Eigen::ArrayXd x = a - a.mean();
  const Eigen::ArrayXd y = b - b.mean();
  return (x * y).sum() / std::sqrt(x.square().sum() * y.square().sum());
}

class TemperingStage final : public Resumable {
 public:
  TemperingStage(Tuner& tuner, const TemperingTask& task)
      : tuner_(tuner),
        ensemble_(tuner.ensemble),
        task_(task),
        particles_(bounds_of_groups(ensemble_)),
        window_(tuner, space_, control_, std::numeric_limits<std::int64_t>::max()) {}

  bool proceed() override {
    if (stages_ == 0) {
      draw_from_reference();
      begin_stage();
    } else if (steps_left_ > 0) {
      advance();
    } else if (beta_ < 1) {
      begin_stage();
    } else if (!has_looked_for_peaks_) {
      look_for_narrow_peaks();
    } else {
      return settle();
    }
    return true;
  }

  void archive(Archive& archive) override {
    archive("particles", particles_);
    archive("beta", beta_);
    archive("stages", stages_);
    archive("moves", moves_);
    archive("steps_left", steps_left_);
    archive("log_densities", log_densities_before_);
    archive("has_looked_for_peaks", has_looked_for_peaks_);
    archive("highest_passed", highest_passed_);
    archive("space", space_);
    archive("control", control_);
    archive("window", window_);
    archive("windows", windows_);
    archive("previous", previous_);
    if (archive.is_loading() && stages_ > 0) {
      share(beta_);
    }
  }

 private:
  void share(double beta) {
    const Eigen::Index dimension = ensemble_.target_dimension();
    Eigen::ArrayXd constants(1 + 2 * dimension);
    constants << beta, task_.region.centre(), task_.region.scale().inverse();
    const std::size_t size = beta < 1 ? constants.size() : 0;
    ensemble_.backend().share(Shared::kTempering, {constants.data(), size});
  }

  Eigen::ArrayXd log_densities() {
    return read_columns(ensemble_, {kLogDensity, 1}, ensemble_.chains()).row(0);
  }

  Eigen::ArrayXd evaluate_at(double beta) {
    share(beta);
    ensemble_.evaluate();
    return log_densities();
  }

  void draw_from_reference() {
    const Eigen::ArrayXd centre = task_.region.centre();
    const Eigen::ArrayXd scale = task_.region.scale();
    Eigen::ArrayXXd points(centre.size(), ensemble_.chains());
    for (int chain = 0; chain < ensemble_.chains(); ++chain) {
      const RandomStream<double> random(ensemble_.seed(), chain, ensemble_.steps(),
                                        Purpose::kReference);
      random.for_each_normal(Solo(), ensemble_.target_dimension(),
                             [&](int i, double z) { points(i, chain) = centre[i] + scale[i] * z; });
    }
    start_at(ensemble_, table_of_points(points));
  }

  void note_heights(const Eigen::ArrayXd& heights) {
    highest_passed_ =
        std::max(highest_passed_, heights.isFinite().select(heights, -HUGE_VAL).maxCoeff());
  }

  /// ln p − ln q, which the kernels give as the two ends of the path.
  Eigen::ArrayXd log_ratios() {
    const double log_volume = (std::sqrt(2 * std::numbers::pi) * task_.region.scale()).log().sum();
    const Eigen::ArrayXd of_reference = evaluate_at(0) - log_volume;
    const Eigen::ArrayXd of_target = evaluate_at(1);
    note_heights(of_target);
    const Eigen::ArrayXd ratios = of_target - of_reference;
    return ratios.isFinite().select(ratios, -HUGE_VAL);
  }

  /// Raises β, and prepares the moves there.
  void begin_stage() {
    const Eigen::ArrayXd ratios = log_ratios();
    ++stages_;
    const double step =
        stages_ < kMostStages ? particles_.choose_step(ratios, 1 - beta_) : 1 - beta_;
    particles_.reweigh(ratios, step);
    if (!particles_.has_any_mass()) {
      throw RunError(
          "tempering found the density finite at none of the points of its reference; declare the "
          "support as constraints, or use Job::tempering = \"off\"");
    }
    beta_ = step == 1 - beta_ ? 1 : beta_ + step;
    if (beta_ == 1 || particles_.needs_resampling()) {
      resample();
    }
    log_densities_before_ = evaluate_at(beta_);
    retune();
    moves_ = 0;
    begin_move();
  }

  void resample() {
    std::vector<double> uniforms(ensemble_.groups());
    for (int group = 0; group < ensemble_.groups(); ++group) {
      uniforms[group] =
          RandomStream<double>(ensemble_.seed(), group, ensemble_.steps(), Purpose::kResampling)
              .uniforms(0)[0];
    }
    const std::vector<int> parents = particles_.resample(uniforms);
    const Rows position = ensemble_.layout().position;
    const int at_once = lines_at_once(ensemble_.chains());
    for (int first = 0; first < position.count; first += at_once) {
      const Rows rows = {position[first], std::min(at_once, position.count - first)};
      const Eigen::ArrayXXd children =
          read_columns(ensemble_, rows, ensemble_.chains())(Eigen::all, parents);
      ensemble_.backend().write(rows, {children.data(), children.data() + children.size()});
    }
  }

  /// A stage narrows the chains by about 1/√d, so fits can be that much rarer.
  void retune() {
    const double radius = std::sqrt(ensemble_.dimension());
    const auto stages_per_fit = static_cast<int>(std::ceil(radius / 2));
    if ((stages_ - 1) % stages_per_fit != 0 && beta_ < 1) {
      return;
    }
    PhaseSpace space = tuner_.make_space();
    space.add(ensemble_);
    if (space.count() == 0) {
      return;
    }
    tuner_.precondition(space);
    if (stages_ == 1) {
      tuner_.set_step_size(kFirstTemperedStepInRadii * radius);
    }
    tuner_.set_length(kTemperedLengthInRadii * tuner_.preconditioner.position_spread(space));
    tuner_.note_milestone(median_log_density(ensemble_));
  }

  Dynamics with_limited_length() const {
    Dynamics dynamics = tuner_.dynamics();
    dynamics.decoherence_length =
        std::min(dynamics.decoherence_length, kMostTemperedStepsPerLength * dynamics.step_size);
    return dynamics;
  }

  void begin_move() {
    tuner_.renew_reference();
    steps_left_ = ensemble_.steps_to_end_of_move(with_limited_length(), 1);
  }

  void advance() {
    const Dynamics dynamics = with_limited_length();
    const std::int64_t steps = ensemble_.one_launch(dynamics, steps_left_);
    ensemble_.advance(dynamics, steps);
    steps_left_ -= steps;
    if (steps_left_ > 0) {
      return;
    }
    const double factor = factor_for_rejections(take_tallies(ensemble_), dynamics.integrator.order);
    tuner_.set_step_size(
        std::min(dynamics.step_size * factor, tuner_.dynamics().decoherence_length));
    ++moves_;
    const bool has_moved =
        correlation_of(log_densities_before_, log_densities()) < kCorrelationOfAMovedStage;
    if (!has_moved && moves_ < kMostMovesOfAStage) {
      begin_move();
    }
  }

  void look_for_narrow_peaks() {
    const double points = kPointsTriedPerSample / square(tuner_.request.accuracy);
    const double rounds = std::min(kMostPointsTriedPerChain, points / ensemble_.chains());
    highest_passed_ = std::max(highest_passed_, highest_near(ensemble_, static_cast<int>(rounds)));
    has_looked_for_peaks_ = true;
  }

  /// Tunes ε for sampling, and measures the errors. Returns false at the end.
  bool settle() {
    if (!window_.is_open()) {
      tuner_.set_length(with_limited_length().decoherence_length);
      const double lengths = kLegsPerWindow * std::pow(kGrowthOfWindowsAtTarget, windows_);
      window_.open(std::llround(lengths * steps_per_length(tuner_.dynamics())), windows_ > 0);
    }
    window_.proceed();
    if (window_.is_open()) {
      return true;
    }
    const Estimates estimates = window_.conclude();
    ++windows_;
    const Findings findings =
        Findings::of(estimates.moments, estimates.mcse_mean, estimates.mcse_sd);
    tuner_.result.settled = previous_ && !previous_->differ_from(findings);
    tuner_.result.dynamics.mixes_in_short_steps = control_.has_seen_divergences();
    previous_ = findings;
    if (!tuner_.result.settled && windows_ < kMostWindowsAtTarget) {
      return true;
    }
    conclude(estimates);
    return false;
  }

  void conclude(const Estimates& estimates) {
    const double accuracy = tuner_.request.accuracy;
    // More chains would not mend the sd of a long tail any sooner than more steps.
    const double error = std::max(largest(estimates.mcse_mean / estimates.moments.variance.sqrt()),
                                  particles_.log_mass_error() / kEvidenceErrorPerAccuracy);
    tuner_.result.tempered = {.log_mass = particles_.log_mass(),
                              .log_mass_error = particles_.log_mass_error(),
                              .stages = stages_,
                              .ancestors_per_group = particles_.ancestors_per_group(),
                              .highest_passed = highest_passed_,
                              .shortfall = square(error / (kShareOfAccuracyAimedAt * accuracy))};
    // The errors of the modes' weights do not shrink with the steps, and must not plan the run.
    const double steps = kLegsPerWindow * steps_per_length(tuner_.dynamics());
    const double samples = std::max(kWantedEssPerBatch * ensemble_.groups(), 1 / square(accuracy));
    tuner_.result.steps_per_sample = steps * ensemble_.chains() / samples;
  }

  Tuner& tuner_;
  Ensemble& ensemble_;
  const TemperingTask& task_;
  Particles particles_;
  double beta_ = 0;
  int stages_ = 0;
  int moves_ = 0;                        // of this stage
  std::int64_t steps_left_ = 0;          // of the move under way
  Eigen::ArrayXd log_densities_before_;  // as this stage began
  bool has_looked_for_peaks_ = false;
  double highest_passed_ = -HUGE_VAL;
  // These serve the windows at the target.
  PhaseSpace space_;
  StepSizeControl control_;
  Window window_;
  int windows_ = 0;
  std::optional<Findings> previous_;
};

}  // namespace

int groups_for(int chains) {
  return std::min(kMostGroups, chains / kLeastChainsOfAGroup);
}

std::unique_ptr<Resumable> make_tempering(Tuner& tuner, const TemperingTask& task) {
  return std::make_unique<TemperingStage>(tuner, task);
}

}  // namespace mchmc::detail
