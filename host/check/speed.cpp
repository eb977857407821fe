#include "host/check/speed.hpp"

#include <fmt/format.h>

#include "host/check/made_up_targets.hpp"
#include "host/check/trial_run.hpp"
#include "host/diagnostics/recorder.hpp"
#include "host/ensemble/statistics.hpp"
#include "host/job/choose_chains.hpp"
#include "host/run/stopwatch.hpp"

namespace mchmc::detail {
namespace {

/// A GPU should take far less for a step of all its chains.
constexpr double kSecondsOfASlowStep = 0.02;
constexpr double kLeastSecondsTimed = 0.25;

int default_chains_of(const Trial& trial, const Hardware& gpu) {
  std::vector<std::string> notes;
  return default_chains({}, trial.target, {.q = trial.dynamics.q, .hardware = gpu}, notes);
}

double seconds_taken(Ensemble& ensemble, const std::function<void()>& work) {
  ensemble.backend().wait();
  const Stopwatch stopwatch;
  work();
  ensemble.backend().wait();
  return stopwatch.seconds();
}

/// The first step may load a kernel, and any may have to wait for another program.
bool is_slow(Ensemble& ensemble, const Dynamics& dynamics) {
  constexpr int kStepsTried = 3;
  for (int step = 0; step < kStepsTried; ++step) {
    if (seconds_taken(ensemble, [&] { ensemble.advance(dynamics, 1); }) < kSecondsOfASlowStep) {
      return false;
    }
  }
  return true;
}

}  // namespace

std::vector<Trial> speed_trials() {
  constexpr int kStartingPoints = 8;
  const auto trial = [](const char* name, Target target, double step_size) {
    Dynamics dynamics = trial_dynamics(Sampler::kMclmc, kLeapfrog, step_size);
    constexpr double kStepsPerLength = 10;
    dynamics.decoherence_length = kStepsPerLength * step_size;
    return Trial{.name = name,
                 .target = std::move(target),
                 .lanes = 0,
                 .chains = kStartingPoints,
                 .precision = Precision::kFloat,
                 .dynamics = dynamics,
                 .preconditioner = PreconditionerKind::kNone};
  };
  // The table is as large as the real one.
  return {trial("icg-esh", builtin_without_data("icg-esh", 50), 0.5),
          trial("german-credit", made_up_credit(1000, 25), 0.05)};
}

std::optional<int> chains_for_slow_device(const Trial& trial, Hardware gpu) {
  constexpr int kGrowth = 4;
  gpu.engine = Engine::kInterpreter;
  const TrialStart start = prepare_start(trial, 0);
  const int most = default_chains_of(trial, gpu);
  for (int chains = trial.chains; chains < most; chains *= kGrowth) {
    Ensemble ensemble = started_ensemble(trial, start, gpu, chains);
    if (is_slow(ensemble, start.dynamics)) {
      return chains;
    }
  }
  return std::nullopt;
}

Finding measure_speed(const Trial& trial, const Hardware& gpu, std::optional<int> chains) {
  const TrialStart start = prepare_start(trial, 0);
  Ensemble ensemble =
      started_ensemble(trial, start, gpu, chains ? *chains : default_chains_of(trial, gpu));
  Recorder recorder(ensemble, start.frame, Histograms::kOn);
  recorder.advance(start.dynamics, 1);  // compiles or loads the kernel

  // The shorter rounds also bring the device up to its clock rate.
  std::int64_t steps = 1;
  const auto round = [&] { recorder.advance(start.dynamics, steps); };
  double seconds = seconds_taken(ensemble, round);
  while (seconds < kLeastSecondsTimed) {
    steps *= 2;
    seconds = seconds_taken(ensemble, round);
  }

  // A step that is undone, or is never taken, would flatter the speed.
  const double made = static_cast<double>(recorder.steps()) * ensemble.chains();
  const double sound = peek_at_tallies(ensemble)[kSoundMoves];
  constexpr double kLeastSoundShare = 0.99;
  if (!(sound >= kLeastSoundShare * made)) {
    return {Verdict::kFailed, fmt::format("only {} of {} steps were sound", sound, made)};
  }
  return {Verdict::kPassed,
          fmt::format("{:.2e} steps a second with {} chains{} on {}",
                      static_cast<double>(steps) * ensemble.chains() / seconds, ensemble.chains(),
                      chains ? ", fewer than usual," : "", ensemble.backend().description())};
}

}  // namespace mchmc::detail
