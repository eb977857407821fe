#include "host/job/choose_engine.hpp"

#include <fmt/format.h>

#include <algorithm>

#include <mchmc/errors.hpp>
#include "host/backend/cpu/cpu_backend.hpp"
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
  hardware.engine = target.definition.is_traced ? Engine::kInterpreter : Engine::kCompiled;
  const bool is_asked_for = job.engine == "compiled";
  if (!target.definition.is_traced || job.engine == "interpreter") {
    return;
  }
  if (hardware.kind == BackendKind::kCuda) {
    if (is_asked_for) {
      choice.notes.emplace_back(
          "the model is interpreted, since code is generated only for the CPU");
    }
    return;
  }
  const KernelSource& source = target.definition.kernels;
  const double seconds_saved =
      gradients / kUsualChainsPerTile * source.cycles_saved / kUsualCyclesPerSecond;
  if (!is_asked_for && seconds_saved < source.seconds_to_build) {
    return;
  }

  std::optional<std::string> obstacle = obstacle_to_kernels(target, hardware, control);
  if (std::ranges::count(gather(control.processes, std::vector{obstacle ? 1 : 0}), 1) > 0) {
    obstacle = obstacle.value_or("another process could not build it");
  }
  if (!obstacle) {
    hardware.engine = Engine::kCompiled;
  } else if (is_asked_for && without_compiler == WithoutCompiler::kRefuse) {
    throw RunError(fmt::format(
        R"(Job::engine = "compiled" needs a working C++20 compiler, in CXX or as c++: {})",
        *obstacle));
  } else {
    choice.notes.push_back("the model is interpreted, which is slower: " +
                           obstacle->substr(0, obstacle->find('\n')));
  }
}

}  // namespace mchmc::detail
