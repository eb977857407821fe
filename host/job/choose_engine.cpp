#include "host/job/choose_engine.hpp"

#include <fmt/format.h>

#include <algorithm>

#include <mchmc/errors.hpp>
#include "host/backend/cpu/cpu_backend.hpp"
#include "host/backend/gpu/cuda_module.hpp"
#include "host/backend/group.hpp"
#include "host/job/choose_tuning.hpp"

namespace mchmc::detail {
namespace {

// An easy model takes about so many gradients of all chains together for the default accuracy, and
// each chain so many in warm-up. A run that turns out to need more chooses again.
constexpr double kLeastUsualGradients = 15000;
constexpr double kUsualGradientsOfWarmUp = 150;
constexpr double kGradientsPerGivenStep = 2;

// Of a usual CPU. The machine's own would make the choice differ between machines.
constexpr double kUsualChainsPerTile = 8;
constexpr double kUsualCyclesPerSecond = 3e9;

/// Why the code cannot be built, if it cannot.
std::optional<std::string> obstacle_to_kernels(const Target& target, const Hardware& hardware,
                                               const Control& control) {
  try {
    target.density.kernels(hardware.precision, choose_instruction_set(hardware, target.density),
                           &control);
  } catch (const Cancelled&) {
    throw;
  } catch (const RunError& error) {
    return error.what();
  }
  return std::nullopt;
}

std::optional<std::string> obstacle_to_device_kernels(const Target& target,
                                                      const Hardware& hardware) {
  if (target.definition.is_traced && target.definition.kernels.packed_procedures.empty()) {
    return "the model has so many operations outside loops that compiling them would take minutes";
  }
  // If the device cannot be used at all, its back end will say why.
  return cuda_module().obstacle(hardware.device) ? std::nullopt
                                                 : cuda_module().compiler_obstacle(hardware.device);
}

}  // namespace

double expected_gradients(const Job& job, int chains) {
  const auto of_steps = [](std::int64_t steps) {
    return kGradientsPerGivenStep * static_cast<double>(steps);
  };
  const double samples = square(kDefaultAccuracy / job.accuracy.value_or(kDefaultAccuracy));
  return (job.warmup ? of_steps(*job.warmup) : kUsualGradientsOfWarmUp) +
         (job.steps ? of_steps(*job.steps) : kLeastUsualGradients * samples / chains);
}

bool repays_compiling(const Target& target, double chains, double gradients_per_chain) {
  const KernelSource& source = target.definition.kernels;
  // A tile takes as long however few chains it holds.
  const double tiles = std::max(1.0, chains / kUsualChainsPerTile);
  const double seconds_saved =
      tiles * gradients_per_chain * source.cycles_saved / kUsualCyclesPerSecond;
  return seconds_saved >= source.seconds_to_build;
}

void choose_engine(const Job& job, const Target& target, bool repays, const Control& control,
                   WithoutCompiler without_compiler, HardwareChoice& choice) {
  Hardware& hardware = choice.hardware;
  const bool is_on_gpu = hardware.kind == BackendKind::kCuda;
  const bool has_choice = target.definition.is_traced || (is_on_gpu && !target.density.batched);
  hardware.engine = has_choice ? Engine::kInterpreter : Engine::kCompiled;
  const bool is_asked_for = job.engine == "compiled";
  if (!has_choice || job.engine == "interpreter") {
    return;
  }
  // No GPU has been timed, so nothing says when a job is too small to repay compiling there.
  if (!is_asked_for && !is_on_gpu && !repays) {
    return;
  }

  std::optional<std::string> obstacle = is_on_gpu ? obstacle_to_device_kernels(target, hardware)
                                                  : obstacle_to_kernels(target, hardware, control);
  if (std::ranges::count(gather(control.processes, std::vector{obstacle ? 1 : 0}), 1) > 0) {
    obstacle = obstacle.value_or("another process could not build it");
  }
  const bool insists = is_asked_for && without_compiler == WithoutCompiler::kRefuse;
  if (!obstacle) {
    hardware.engine = Engine::kCompiled;
    hardware.may_leave_engine = !insists;
  } else if (insists) {
    throw RunError(fmt::format(
        R"(Job::engine = "compiled" {}: {})",
        is_on_gpu ? "cannot be used" : "needs a working C++20 compiler, in CXX or as c++",
        *obstacle));
  } else {
    choice.notes.push_back(
        fmt::format("{}, which is slower: {}",
                    is_on_gpu ? "the general kernel runs" : "the model is interpreted",
                    obstacle->substr(0, obstacle->find('\n'))));
  }
}

}  // namespace mchmc::detail
