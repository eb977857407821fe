#include "host/job/choose_engine.hpp"

#include <fmt/format.h>

#include <algorithm>

#include <mchmc/errors.hpp>
#include "host/backend/cpu/cpu_backend.hpp"
#include "host/backend/gpu/cuda_module.hpp"
#include "host/backend/group.hpp"

namespace mchmc::detail {
namespace {

// By default a chain takes about 250 gradients on an easy model with few coordinates, and 2,000 to
// 15,000 on a hierarchical one with 50 to 150. The least, plus d², follows that.
constexpr double kLeastUsualGradients = 250;
constexpr double kMostUsualGradients = 10000;
constexpr double kUsualShareOfWarmUp = 0.6;
constexpr double kUsualAccuracy = 0.02;
constexpr double kUsualChains = 256;
constexpr double kGradientsPerUsualStep = 2;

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

bool repays_compiling(const KernelSource& source, double gradients) {
  const double seconds_saved =
      gradients / kUsualChainsPerTile * source.cycles_saved / kUsualCyclesPerSecond;
  return seconds_saved >= source.seconds_to_build;
}

}  // namespace

double expected_gradients(const Job& job, int dimension, int chains) {
  const double usual =
      std::min(kLeastUsualGradients + square<double>(dimension), kMostUsualGradients);
  const double warm_up = job.warmup ? kGradientsPerUsualStep * static_cast<double>(*job.warmup)
                                    : kUsualShareOfWarmUp * usual;
  const double samples = square(kUsualAccuracy / job.accuracy.value_or(kUsualAccuracy));
  const double sampling = job.steps ? kGradientsPerUsualStep * static_cast<double>(*job.steps)
                                    : (1 - kUsualShareOfWarmUp) * usual *
                                          std::max(1.0, samples * kUsualChains / chains);
  // A tile takes as long however few chains it holds.
  return (warm_up + sampling) * std::max<double>(chains, kUsualChainsPerTile);
}

void choose_engine(const Job& job, const Target& target, double gradients, const Control& control,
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
  if (!is_asked_for && !is_on_gpu && !repays_compiling(target.definition.kernels, gradients)) {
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
