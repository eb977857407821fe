#include "host/check/trials.hpp"

#include <fmt/format.h>

#include "host/check/made_up_targets.hpp"
#include "host/job/names.hpp"

namespace mchmc::detail {

Dynamics trial_dynamics(Sampler sampler, const Integrator& integrator, double step_size) {
  constexpr double kStepsPerLength = 2.5;
  return {sampler, integrator, sampler == Sampler::kMams ? 1.0 : 0.0, step_size,
          kStepsPerLength * step_size};
}

// No trial's chains fill its last warp, and but for one lane the coordinates do not divide evenly.
// The steps of mams are long enough that it undoes some moves.
std::vector<Trial> acceptance_trials() {
  using enum Precision;
  using enum PreconditionerKind;
  const auto mclmc = [](double step) { return trial_dynamics(Sampler::kMclmc, kLeapfrog, step); };
  const auto mams = [](double step) { return trial_dynamics(Sampler::kMams, kMinimalNorm, step); };
  const auto builtin = builtin_without_data;
  const Target model = made_up_model();
  return {// With at most 16 coordinates a lane, a compiled kernel holds the state in registers.
          {"banana", builtin("banana", 0), 1, 37, kFloat, mclmc(0.2), kNone},
          {"funnel", builtin("funnel", 19), 2, 19, kDouble, mclmc(0.2), kDiagonal},
          {"kit model", model, 4, 11, kFloat, mams(2.3), kDiagonal, true},
          {"icg-esh", builtin("icg-esh", 50), 8, 13, kFloat, mclmc(0.5), kLowRank},
          {"german-credit", made_up_credit(201, 9), 16, 13, kFloat, mams(0.9), kDense, true},
          {"icg-esh", builtin("icg-esh", 1001), 256, 5, kFloat, mams(12.5), kLowRank},
          {"kit model", model, 256, 2, kDouble, mclmc(0.3), kDense, true},
          // With over 40, the state is in memory.
          {"icg", builtin("icg", 43), 1, 35, kDouble, mams(5.2), kDense},
          {"stochastic-volatility", made_up_volatility(1301), 32, 5, kFloat, mclmc(0.1), kDiagonal},
          {"rosenbrock", builtin("rosenbrock", 2602), 64, 5, kDouble, mams(5.2), kNone},
          {"icg-esh", builtin("icg-esh", 101), 2, 19, kDouble, mclmc(0.5), kLowRank}};
}

std::string describe(const Trial& trial) {
  const bool is_preconditioned = trial.preconditioner != PreconditionerKind::kNone;
  return fmt::format("{}, {}, {}, {} chains, d = {}", name_in(kPrecisions, trial.precision),
                     name_in(kSamplers, trial.dynamics.sampler),
                     is_preconditioned ? name_in(kPreconditioners, trial.preconditioner) : "plain",
                     trial.chains, trial.target.definition.dimension);
}

}  // namespace mchmc::detail
