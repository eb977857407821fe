#include "host/ensemble/ensemble.hpp"

#include <algorithm>

#include <mchmc/errors.hpp>

namespace mchmc::detail {
namespace {

/// Mams rejects such a trajectory all but surely, and a well-tuned one errs by under a tenth of it.
constexpr double kDivergentError = 5;
/// In many dimensions, a step of an unadjusted sampler may rightly err by more.
constexpr double kDivergentErrorPerRootDimension = 0.5;

/// The climb borrows the rows of the sums. Where few values are watched, those hold only so many of
/// its steps, and from this dimension on it makes do with them.
constexpr int kClimbMemoryOfAField = 2;
constexpr int kDimensionOfAField = 10000;

constexpr double kMostStepsPerMove = 1e6;
/// The short steps that mams mixes in are so many times shorter than ε.
constexpr int kShortStepsPerStep = 3;

/// A user's own function may take any time, and a run can stop only between two launches.
constexpr int kStepsPerBatchedLaunch = 4;

/// An empty list of watched values becomes that of all.
EnsembleOptions with_defaults_for(const Target& target, EnsembleOptions options) {
  if (options.steps_per_launch == 0 && target.density.batched) {
    options.steps_per_launch = kStepsPerBatchedLaunch;
  }
  if (options.watched.empty()) {
    options.watched = numbers_from(0, static_cast<int>(target.definition.names.size()));
  }
  return options;
}

}  // namespace

// The scalar part of a step, its part for each coordinate, and the gradient.
double estimate_work(const TargetDefinition& target) {
  constexpr double kWorkOfAStep = 200;
  constexpr double kWorkOfACoordinate = 36;
  return kWorkOfAStep + kWorkOfACoordinate * target.dimension + target.cost.operations;
}

Layout layout_for(const Target& target, const EnsembleOptions& options) {
  const TargetDefinition& definition = target.definition;
  const int dimension = std::max(definition.dimension, options.least_dimension);
  // On the CPU a worker has the workspace, unless a batched density keeps results in it.
  const bool is_of_chains = options.hardware.kind == BackendKind::kCuda || target.density.batched;
  const auto reported = static_cast<int>(definition.names.size());
  const int watched = options.watched.empty() ? reported : static_cast<int>(options.watched.size());
  const bool is_field = watched < reported && dimension >= kDimensionOfAField;
  return Layout({.dimension = dimension_with_hidden(dimension, options.q),
                 .reported = reported,
                 .workspace = is_of_chains ? definition.workspace : 0,
                 .reports_position = target.density.reports_position,
                 .watched = watched,
                 .climb_memory = is_field ? kClimbMemoryOfAField : kClimbMemory});
}

Ensemble::Ensemble(const Target& target, const EnsembleOptions& options)
    : options_(with_defaults_for(target, options)),
      target_dimension_(target.definition.dimension),
      work_per_gradient_(estimate_work(target.definition)),
      layout_(layout_for(target, options)),
      backend_(make_backend({target.definition, target.density, layout_, options.chains,
                             options.seed, options.hardware, options.group,
                             watches_all() ? std::span<const int>() : watched()})) {
  if (target.centring) {
    centring_.emplace(*target.centring, target.density, options.hardware);
    target_reals_ = target.definition.reals;
  }
}

std::vector<int> Ensemble::watched_rows(Rows reported) const {
  std::vector<int> rows = watched();
  for (int& row : rows) {
    row = reported[row];
  }
  return rows;
}

std::vector<int> Ensemble::watched_rows(const PowerSumRows<2>& sums) const {
  std::vector<int> rows = places_in_sums(watched(), layout_.reported.count, 2);
  for (int& row : rows) {
    row = sums.all[row];
  }
  return rows;
}

void Ensemble::succeed(std::int64_t steps,
                       const std::optional<Eigen::ArrayXXd>& centring_settings) {
  clock_.step = steps;
  if (centring_settings) {
    set_centring(*centring_settings);
  }
}

void Ensemble::evaluate() {
  backend_->apply(Evaluate{});
  ++gradients_;
  clock_.steps_into_trajectory = 0;
}

void Ensemble::advance(const Dynamics& dynamics, std::int64_t steps, const Recording& recording) {
  const double allowance =
      dynamics.is_adjusted() ? 0 : kDivergentErrorPerRootDimension * std::sqrt(dimension());
  Advance advance{.pace = dynamics.pace(),
                  .splitting = dynamics.integrator.splitting,
                  .hamiltonian = dynamics.hamiltonian(dimension()),
                  .step_size = dynamics.step_size,
                  .short_step_size =
                      dynamics.step_size / (dynamics.mixes_in_short_steps ? kShortStepsPerStep : 1),
                  .divergent_error = kDivergentError + allowance,
                  .largest_fall = dynamics.largest_fall,
                  .recording = recording};
  if (needs_a_bounce(dynamics) && steps > 0 && advance.pace.bounces()) {
    backend_->apply(Clear{{kStepsSinceBounce, 1}});
  }
  while (steps > 0) {
    clock_ = clock_for(dynamics);
    advance.start = clock_;
    last_sampler_ = dynamics.sampler;
    last_step_size_ = dynamics.step_size;
    last_reference_ = dynamics.reference_log_density;
    advance.steps = static_cast<int>(one_launch(dynamics, steps));
    backend_->apply(advance);
    for (int step = 0; step < advance.steps; ++step) {
      clock_.tick(advance.pace);
    }
    gradients_ += std::int64_t{advance.steps} * advance.splitting.gradients;
    steps -= advance.steps;
    listener_();
  }
}

std::int64_t Ensemble::steps_to_end_of_move(const Dynamics& dynamics, std::int64_t at_least) const {
  if (dynamics.steps_per_move() > kMostStepsPerMove) {
    throw InputError(
        "a trajectory of mams would take over a million steps; give a shorter "
        "Job::decoherence_length "
        "or a longer Job::step_size");
  }
  const Pace pace = dynamics.pace();
  Clock clock = clock_for(dynamics);
  std::int64_t steps = 0;
  while (steps < at_least || !clock.is_between_moves(pace)) {
    clock.tick(pace);
    ++steps;
  }
  return steps;
}

void Ensemble::climb(bool is_first, double ceiling) {
  is_climbing_ = true;
  if (is_first) {
    backend_->apply(Clear{layout_.climb_steps});
    backend_->apply(Clear{layout_.climb_changes});
  }
  backend_->apply(ProposeClimb{is_first, ceiling});
  evaluate();
  backend_->apply(JudgeClimb{});
  ++clock_.step;
  listener_();
}

void Ensemble::scale_chains(const std::vector<double>& step_factors,
                            const std::vector<double>& length_factors) {
  std::vector<double> period_factors(chains());
  std::transform(length_factors.begin(), length_factors.end(), step_factors.begin(),
                 period_factors.begin(), std::divides());
  backend_->write({kStepScale, 1}, step_factors);
  backend_->write({kPeriodScale, 1}, period_factors);
}

Rows Ensemble::present_position() const {
  const bool is_under_way = last_sampler_ == Sampler::kMams && clock_.steps_into_trajectory > 0;
  return is_under_way ? layout_.saved_position : layout_.position;
}

Eigen::ArrayXXd Ensemble::present_points(const std::vector<int>& chains) {
  const std::vector<double> coordinates =
      backend_->read(numbers_from(present_position().first, target_dimension_), chains);
  return Eigen::ArrayXXd::Map(coordinates.data(), target_dimension_, std::ssize(chains));
}

void Ensemble::set_centring(const Eigen::ArrayXXd& settings) {
  centring_.value().set_settings(settings);
  std::copy_n(settings.data(), settings.size(), target_reals_.begin());
  backend_->share(Shared::kTargetReals, target_reals_);
}

void Ensemble::return_to_present_position() {
  if (present_position().first != layout_.position.first) {
    backend_->write(layout_.position, read(present_position(), chains()));
    backend_->apply(Evaluate{});
    clock_.steps_into_trajectory = 0;
  }
}

Rows Ensemble::report(const Dynamics& dynamics) {
  const Rows position = present_position();
  backend_->apply(Report{dynamics.hamiltonian(dimension()), position});
  const bool reports_position = layout_.reported.first == layout_.position.first;
  return reports_position ? Rows{position.first, layout_.reported.count} : layout_.reported;
}

std::vector<double> Ensemble::read(Rows rows, int count) {
  return backend_->read(numbers_from(rows.first, rows.count), numbers_from(0, count));
}

/// Another sampler begins with a bounce. So do Newtonian chains after the reference has changed,
/// since their speed depends on it, and a bounce sets that right.
bool Ensemble::needs_a_bounce(const Dynamics& dynamics) const {
  if (dynamics.sampler != last_sampler_) {
    return true;
  }
  return dynamics.kinetics == Kinetics::kNewtonian &&
         dynamics.reference_log_density != last_reference_;
}

/// Another sampler begins a trajectory of its own.
Clock Ensemble::clock_for(const Dynamics& dynamics) const {
  return dynamics.sampler == last_sampler_ ? clock_ : Clock{clock_.step, clock_.trajectory, 0};
}

int Ensemble::steps_per_launch(const Dynamics& dynamics) const {
  if (options_.steps_per_launch > 0) {
    return options_.steps_per_launch;
  }
  // Up to so many chains, a launch takes no longer than it does for one.
  constexpr int kChainsAtOnceOnGpu = 16384;
  constexpr int kChainsAtOnceOnCpu = 64;
  const double side_by_side =
      options_.hardware.kind == BackendKind::kCuda ? kChainsAtOnceOnGpu : kChainsAtOnceOnCpu;
  constexpr double kWorkPerLaunch = 5e7;
  const double work_per_step = work_per_gradient_ * dynamics.integrator.splitting.gradients *
                               std::max(1.0, chains() / side_by_side);
  return static_cast<int>(std::max(1.0, kWorkPerLaunch / work_per_step));
}

}  // namespace mchmc::detail
