#include "mchmc/host/ensemble/ensemble.hpp"

#include <algorithm>
#include <numeric>

namespace mchmc::detail {
namespace {

Layout layout_for(const Target& target, double q) {
  const TargetDefinition& definition = target.definition;
  return Layout({.dimension = dimension_with_hidden(definition.dimension, q),
                 .reported = static_cast<int>(definition.names.size()),
                 .workspace = definition.workspace,
                 .reports_position = target.density.reports_position});
}

/// Roughly the operations in one chain's gradient, with its share of the dynamics.
double work_per_gradient(const TargetDefinition& target) {
  return 200 + 40.0 * target.dimension + 2.0 * static_cast<double>(target.reals.size());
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
      work_per_gradient_(work_per_gradient(target.definition)),
      layout_(layout_for(target, options.q)),
      backend_(make_backend({target.definition, target.density, layout_, options.chains,
                             options.seed, options.hardware})) {}

void Ensemble::evaluate() {
  backend_->apply(Evaluate{});
  ++gradients_;
}

void Ensemble::advance(const Dynamics& dynamics, int steps, Record record) {
  Advance advance{.sampler = dynamics.sampler,
                  .splitting = dynamics.integrator.splitting,
                  .weighting = weighting(dynamics),
                  .step_size = dynamics.step_size,
                  .steps_per_length = dynamics.decoherence_length / dynamics.step_size,
                  .keeps_moments = record == Record::kMoments};
  while (steps > 0) {
    advance.start = clock_;
    advance.steps = std::min(steps, steps_per_launch(dynamics));
    backend_->apply(advance);
    for (int step = 0; step < advance.steps; ++step) {
      clock_.tick(advance.steps_per_length.as<float>());
    }
    gradients_ += std::int64_t{advance.steps} * advance.splitting.gradients;
    steps -= advance.steps;
    if (steps > 0) {
      backend_->wait();  // so that the listener hears of work done, not of work queued
    }
    listener_();
  }
}

void Ensemble::report(const Dynamics& dynamics) {
  backend_->apply(Report{weighting(dynamics)});
}

std::vector<double> Ensemble::read(Rows rows, int count) {
  return backend_->read(numbers_from(rows.first, rows.count), numbers_from(0, count));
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
