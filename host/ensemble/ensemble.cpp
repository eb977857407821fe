#include "mchmc/host/ensemble/ensemble.hpp"

#include <algorithm>
#include <numeric>

#include "mchmc/errors.hpp"

namespace mchmc::detail {
namespace {

Layout layout_for(const Target& target, double q) {
  const TargetDefinition& definition = target.definition;
  return Layout({.dimension = dimension_with_hidden(definition.dimension, q),
                 .reported = static_cast<int>(definition.names.size()),
                 .workspace = definition.workspace,
                 .reports_position = target.density.reports_position});
}

/// Mams rejects such a trajectory all but surely, and a well-tuned one errs by under a tenth of it.
constexpr double kDivergentError = 5;
/// In many dimensions, a step of an unadjusted sampler may rightly err by more.
constexpr double kDivergentErrorPerRootDimension = 0.5;

constexpr double kMostStepsPerMove = 1e6;

double estimate_work(const TargetDefinition& target) {
  return 200 + 40.0 * target.dimension + 2.0 * target.workspace +
         static_cast<double>(2 * target.reals.size() + target.integers.size());
}

std::vector<int> numbers_from(int first, int count) {
  std::vector<int> numbers(count);
  std::iota(numbers.begin(), numbers.end(), first);
  return numbers;
}

}  // namespace

Ensemble::Ensemble(const Target& target, const EnsembleOptions& options)
    : options_(options),
      target_dimension_(target.definition.dimension),
      work_per_gradient_(estimate_work(target.definition)),
      layout_(layout_for(target, options.q)),
      backend_(make_backend({target.definition, target.density, layout_, options.chains,
                             options.seed, options.hardware})) {}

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
                  .weighting = weighting(dynamics),
                  .step_size = dynamics.step_size,
                  .short_step_size = dynamics.step_size / (dynamics.mixes_in_short_steps ? 3 : 1),
                  .divergent_error = kDivergentError + allowance,
                  .largest_fall = dynamics.largest_fall,
                  .recording = recording};
  while (steps > 0) {
    advance.start = clock_ = clock_for(dynamics);
    last_sampler_ = dynamics.sampler;
    advance.steps = static_cast<int>(std::min<std::int64_t>(steps, steps_per_launch(dynamics)));
    backend_->apply(advance);
    for (int step = 0; step < advance.steps; ++step) {
      clock_.tick(advance.pace);
    }
    gradients_ += std::int64_t{advance.steps} * advance.splitting.gradients;
    steps -= advance.steps;
    if (steps > 0) {
      backend_->wait();  // so that the listener hears of work done, not of work queued
    }
    listener_();
  }
}

std::int64_t Ensemble::steps_to_end_of_move(const Dynamics& dynamics, std::int64_t at_least) const {
  if (dynamics.steps_per_move() > kMostStepsPerMove) {
    throw InputError(
        "a trajectory of mams would take over a million steps; give a shorter --decoherence-length "
        "or a longer --step-size");
  }
  const Pace pace = dynamics.pace();
  Clock clock = clock_for(dynamics);
  std::int64_t steps = 0;
  for (; steps < at_least || !clock.is_between_moves(pace); ++steps) {
    clock.tick(pace);
  }
  return steps;
}

void Ensemble::climb(bool is_first, double ceiling) {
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

Rows Ensemble::present_position() const {
  const bool is_under_way = last_sampler_ == Sampler::kMams && clock_.steps_into_trajectory > 0;
  return is_under_way ? layout_.saved_position : layout_.position;
}

Rows Ensemble::report(const Dynamics& dynamics) {
  const Rows position = present_position();
  backend_->apply(Report{weighting(dynamics), position});
  const bool reports_position = layout_.reported.first == layout_.position.first;
  return reports_position ? Rows{position.first, layout_.reported.count} : layout_.reported;
}

std::vector<double> Ensemble::read(Rows rows, int count) {
  return backend_->read(numbers_from(rows.first, rows.count), numbers_from(0, count));
}

/// Another sampler begins a trajectory of its own.
Clock Ensemble::clock_for(const Dynamics& dynamics) const {
  return dynamics.sampler == last_sampler_ ? clock_ : Clock{clock_.step, clock_.trajectory, 0};
}

Weighting Ensemble::weighting(const Dynamics& dynamics) const {
  return {Hamiltonian::power_law(dynamics.q, dimension()), dynamics.reference_log_density};
}

int Ensemble::steps_per_launch(const Dynamics& dynamics) const {
  if (options_.steps_per_launch > 0) {
    return options_.steps_per_launch;
  }
  // Up to this many chains, a launch takes as long as its one chain does.
  const double side_by_side = options_.hardware.kind == BackendKind::kCuda ? 16384 : 64;
  constexpr double kWorkPerLaunch = 5e7;
  const double work_per_step = work_per_gradient_ * dynamics.integrator.splitting.gradients *
                               std::max(1.0, chains() / side_by_side);
  return static_cast<int>(std::max(1.0, kWorkPerLaunch / work_per_step));
}

}  // namespace mchmc::detail
