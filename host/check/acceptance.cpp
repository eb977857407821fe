#include "host/check/acceptance.hpp"

#include <fmt/format.h>

#include "host/backend/gpu/cuda_module.hpp"
#include "host/check/agreement.hpp"
#include "host/check/speed.hpp"

namespace mchmc::detail {
namespace {

std::vector<Engine> usable_engines(int device) {
  if (cuda_module().compiler_obstacle(device)) {
    return {Engine::kInterpreter};
  }
  return {Engine::kInterpreter, Engine::kCompiled};
}

const char* kernel_of(Engine engine) {
  return engine == Engine::kCompiled ? "compiled" : "general";
}

Hardware hardware_for(const Trial& trial, int device, Engine engine) {
  return {.kind = BackendKind::kCuda,
          .precision = trial.precision,
          .device = device,
          .lanes_per_chain = trial.lanes,
          .engine = engine};
}

void compare_with_cpu(const Trial& trial, const Hardware& gpu, std::uint64_t seed,
                      const CheckListener& listener) {
  const auto run_on_gpu = [&](const TrialStart& start) { return run_trial(trial, start, gpu); };
  const Finding finding =
      failing_on_errors([&] { return check_agreement(trial, seed, run_on_gpu); });
  listener(
      trial.name,
      fmt::format("{}, {} lane{}", kernel_of(gpu.engine), trial.lanes, trial.lanes == 1 ? "" : "s"),
      {finding.verdict, describe(trial) + ": " + finding.detail});
}

void report_speeds(const Trial& trial, int device, const CheckListener& listener) {
  std::optional<int> chains;
  for (const Engine engine : usable_engines(device)) {
    const Hardware gpu = hardware_for(trial, device, engine);
    const Finding finding = failing_on_errors([&] {
      // The general kernel comes first, and the compiled one keeps its chains.
      if (engine == Engine::kInterpreter) {
        chains = chains_for_slow_device(trial, gpu);
      }
      return measure_speed(trial, gpu, chains);
    });
    listener(trial.name, fmt::format("{} speed", kernel_of(engine)), finding);
  }
}

}  // namespace

void describe_device(int device, const CheckListener& listener) {
  const std::string name = fmt::format("device {}", device);
  listener(
      name, "versions",
      {Verdict::kPassed, fmt::format("mchmc {}, {}", version(), cuda_module().versions(device))});
  if (const std::optional<std::string> obstacle = cuda_module().compiler_obstacle(device)) {
    listener(name, "compiled kernels", {Verdict::kSkipped, *obstacle});
  }
}

void check_device(int device, std::uint64_t seed, const CheckListener& listener) {
  const std::vector<Trial> trials = acceptance_trials();
  for (const Engine engine : usable_engines(device)) {
    for (const Trial& trial : trials) {
      compare_with_cpu(trial, hardware_for(trial, device, engine), seed, listener);
    }
  }
  for (const Trial& trial : speed_trials()) {
    report_speeds(trial, device, listener);
  }
}

}  // namespace mchmc::detail
