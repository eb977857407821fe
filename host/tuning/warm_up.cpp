#include "host/tuning/warm_up.hpp"

#include <algorithm>

#include "host/diagnostics/recorder.hpp"
#include "host/diagnostics/step_errors.hpp"
#include "host/ensemble/statistics.hpp"
#include "host/tempering/tempering.hpp"

namespace mchmc::detail {
namespace {

constexpr std::int64_t kMostApproachSteps = 3000;
/// For each batch. Few chains are cut into several, and get as many times the steps.
constexpr std::int64_t kMostSettlingSteps = 40000;
/// A field near a critical point takes steps in proportion to its sites. So where few values are
/// watched, settling gets those steps once for every so many coordinates. A stall still ends it.
constexpr int kCoordinatesPerSettlingLimit = 500;
/// Where the steps are given, the approach gets at most half, or a quarter before the paper's
/// tuning.
constexpr int kApproachStepsDivisor = 2;
constexpr int kPaperApproachStepsDivisor = 4;

/// The probe for rounding takes one step, so many times shorter than ε.
constexpr int kProbeShortening = 256;
/// No chain's error in it counts for more than this quantile of them.
constexpr double kProbeCapQuantile = 0.99;
/// A warm-up of fewer given steps has none to spare for it.
constexpr int kLeastStepsToProbe = 2;
/// The drift is measured again once the milestones have grown by more than this factor.
constexpr int kMilestoneGrowthForDrift = 2;

std::int64_t most_settling_steps(const Ensemble& ensemble) {
  const int for_field =
      ensemble.watches_all() ? 0 : ensemble.dimension() / kCoordinatesPerSettlingLimit;
  return kMostSettlingSteps * batches_per_chain(ensemble) * std::max(1, for_field);
}

/// The largest power of two that divides all the values, or 0 if they are all the same. A sum that
/// has cancelled leaves them on a coarse grid.
double grid_of(const std::vector<double>& values) {
  const auto [least, most] = std::minmax_element(values.begin(), values.end());
  if (!(*least < *most) || !std::isfinite(*most - *least)) {
    return 0;
  }
  double grid = std::exp2(std::ilogb(*most - *least));
  for (const double value : values) {
    while (grid > 0 && std::fmod(value, grid) != 0) {
      grid /= 2;
    }
  }
  return grid;
}

/// The energy error of a step too short to have one of its own. It shows rounding inside the
/// density, which the size of ln p may hide.
double probe_rounding(Tuner& tuner) {
  const double step_size = tuner.dynamics().step_size * tuner.speed() / kProbeShortening;
  const Dynamics probe = {.sampler = Sampler::kEsh,
                          .integrator = kLeapfrog,
                          .q = 1,
                          .step_size = step_size,
                          .decoherence_length = step_size};
  tuner.ensemble.advance(probe, 1);
  const std::vector<double> squares = sample_row(tuner.ensemble, kEnergyErrorSquares);
  take_tallies(tuner.ensemble);
  return std::max(std::sqrt(capped_mean(squares, quantile(squares, kProbeCapQuantile))),
                  grid_of(sample_row(tuner.ensemble, kLogDensity)) / 2);
}

void note_rounding(Tuner& tuner, double error) {
  Tuned& result = tuner.result;
  result.rounding_error = std::max({result.rounding_error, error, rounding_error(tuner.ensemble)});
  const double harmless =
      harmless_rounding_error(tuner.dynamics(), tuner.request.accuracy, tuner.ensemble.dimension());
  if (result.rounding_error > harmless) {
    result.is_spoilt_by_rounding = true;
  }
}

}  // namespace

WarmUp::WarmUp(Ensemble& ensemble, const TuningRequest& request, bool yields_to_rounding)
    : tuner_(ensemble, request) {
  tuner_.yields_to_rounding = yields_to_rounding;
  // The paper's tuning has no preconditioner, so one that is asked for needs an approach first. So
  // do Newtonian chains: their speed is a power of p, and no one ε suits them until they are near
  // the mass.
  const bool is_plain_paper = request.method == TuningMethod::kPaper &&
                              request.preconditioner == PreconditionerKind::kNone &&
                              request.dynamics.kinetics != Kinetics::kNewtonian;
  enter(is_plain_paper ? Stage::kTuning : Stage::kApproach);
}

WarmUp::WarmUp(Ensemble& ensemble, const TuningRequest& request, TemperingTask task)
    : tuner_(ensemble, request), tempering_task_(std::move(task)) {
  ensemble.set_groups(groups_for(ensemble.chains()));
  enter(Stage::kTuning);
}

bool WarmUp::proceed() {
  if (stage_ == Stage::kDone) {
    return false;
  }
  const bool is_stage_running = work_->proceed();
  if (is_stage_running) {
    note_drift();
  } else {
    end_stage();
  }
  return stage_ != Stage::kDone;
}

/// Judges the rounding, and enters the next stage if there is to be one.
void WarmUp::end_stage() {
  take_tallies(tuner_.ensemble);
  tuner_.is_taken_up = false;
  if (should_probe_rounding()) {
    const double error = probe_rounding(tuner_);
    note_rounding(tuner_, error);
  }
  const bool gives_up = tuner_.yields_to_rounding && tuner_.result.is_spoilt_by_rounding;
  // Chains that are to be tempered have only to show where the mass is.
  if (stage_ == Stage::kApproach && !gives_up && tuner_.request.tempering != Tempering::kOn) {
    enter(Stage::kTuning);
    return;
  }
  note_rounding(tuner_, 0);
  tuner_.renew_reference();
  enter(Stage::kDone);
}

/// The probe follows the stage that brings the chains to the mass, if there is a step to spare.
bool WarmUp::should_probe_rounding() const {
  const TuningRequest& request = tuner_.request;
  if (request.method == TuningMethod::kPaper) {
    return stage_ == Stage::kTuning && !request.steps;
  }
  return stage_ == Stage::kApproach && (!request.steps || *request.steps >= kLeastStepsToProbe);
}

bool WarmUp::has_approached() const {
  const bool follows_paper = tuner_.request.method == TuningMethod::kPaper;
  return stage_ == Stage::kDone || (stage_ == Stage::kTuning && !follows_paper);
}

std::string_view WarmUp::stage_name() const {
  if (tempering_task_) {
    return "tempering";
  }
  return stage_ == Stage::kApproach ? "approaching the mass" : last_stage_of(tuner_.request);
}

void WarmUp::note_harmful_rounding(double error) {
  tuner_.result.rounding_error = std::max(tuner_.result.rounding_error, error);
  tuner_.result.is_spoilt_by_rounding = true;
}

/// Until settling measures the autocorrelation, the slowest values are those that still move most.
void WarmUp::note_drift() {
  const std::size_t milestones = tuner_.result.course.size();
  if (has_approached() || milestones <= kMilestoneGrowthForDrift * earlier_milestones_) {
    return;
  }
  const Frame frame = present_frame(tuner_.ensemble, tuner_.dynamics());
  if (earlier_frame_) {
    const Eigen::ArrayXd moved =
        (frame.centre - earlier_frame_->centre).abs() + (frame.scale - earlier_frame_->scale).abs();
    const Eigen::ArrayXd scale = frame.scale + earlier_frame_->scale;
    tuner_.result.slowest_values = places_of_largest(moved / (scale > 0).select(scale, 1));
  }
  earlier_frame_ = frame;
  earlier_milestones_ = milestones;
}

/// The approach's part of a warm-up whose steps are given, and else 0.
std::int64_t WarmUp::given_steps_of_approach() const {
  const bool follows_paper = tuner_.request.method == TuningMethod::kPaper;
  const int divisor = follows_paper ? kPaperApproachStepsDivisor : kApproachStepsDivisor;
  return tuner_.request.steps.value_or(0) / divisor;
}

void WarmUp::enter(Stage stage) {
  const TuningRequest& request = tuner_.request;
  stage_ = stage;
  if (request.steps) {
    const std::int64_t steps =
        stage == Stage::kApproach ? given_steps_of_approach() : *request.steps;
    last_step_ = tuner_.first_step + steps;
  } else if (stage == Stage::kApproach) {
    last_step_ = tuner_.ensemble.steps() + kMostApproachSteps;
  } else {
    last_step_ = tuner_.ensemble.steps() + most_settling_steps(tuner_.ensemble);
  }
  make_work();
}

void WarmUp::make_work() {
  if (stage_ == Stage::kDone) {
    work_.reset();
  } else if (tempering_task_) {
    work_ = make_tempering(tuner_, *tempering_task_);
  } else if (stage_ == Stage::kApproach) {
    work_ = make_approach(tuner_, last_step_);
  } else if (tuner_.request.method == TuningMethod::kPaper) {
    work_ = make_paper_tuning(tuner_, last_step_);
  } else {
    work_ = make_settling(tuner_, last_step_);
  }
}

void WarmUp::archive(Archive& archive) {
  tuner_.archive(archive);
  archive.added("warmup.tempering", tempering_task_);
  if (tempering_task_) {
    tuner_.ensemble.set_groups(groups_for(tuner_.ensemble.chains()));
  }
  bool has_left_approach = stage_ != Stage::kApproach;
  bool is_finished = stage_ == Stage::kDone;
  archive("warmup.has_approached", has_left_approach);
  archive("warmup.is_finished", is_finished);
  stage_ = has_left_approach ? Stage::kTuning : Stage::kApproach;
  if (is_finished) {
    stage_ = Stage::kDone;
  }

  const bool has_inner_state = archive.privately([&] {
    archive("first_step", tuner_.first_step);
    archive("last_step", last_step_);
    archive("is_taken_up", tuner_.is_taken_up);
    archive("earlier_frame", earlier_frame_);
    archive("earlier_milestones", earlier_milestones_);
    if (archive.is_loading()) {
      make_work();
    }
    if (work_) {
      archive("stage", *work_);
    }
  });
  if (!has_inner_state) {
    take_up();
  }
}

/// Begins the stage again, after loading another version's checkpoint. It gets all the steps that
/// it had at first, since what it had measured is lost.
void WarmUp::take_up() {
  if (stage_ != Stage::kDone) {
    tuner_.ensemble.return_to_present_position();
    take_tallies(tuner_.ensemble);
    tuner_.is_taken_up = true;
    tuner_.first_step =
        tuner_.ensemble.steps() - (stage_ == Stage::kTuning ? given_steps_of_approach() : 0);
  }
  enter(stage_);
}

std::string_view last_stage_of(const TuningRequest& request) {
  return request.method == TuningMethod::kPaper ? "tuning as the paper does" : "settling";
}

Tuned warm_up(Ensemble& ensemble, const TuningRequest& request) {
  WarmUp whole(ensemble, request);
  while (whole.proceed()) {
  }
  return whole.result();
}

}  // namespace mchmc::detail
