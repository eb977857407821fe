// take_steps mclmc|default off|auto STEPS TARGET [DATA]
//
// Takes steps in float with a few chains, in the layout that a default run would get on this
// device, while moments and histograms are recorded. It prints that layout and the gradients, by
// which the emulator's counts can be divided. `mclmc` takes leapfrog steps, and `default` those of
// a tuned run: mams, minimal norm, and a diagonal preconditioner. The next word is the centring.

#include <fmt/format.h>

#include <regex>

#include "host/backend/gpu/cuda_module.hpp"
#include "host/diagnostics/recorder.hpp"
#include "host/ensemble/start.hpp"
#include "host/ensemble/statistics.hpp"
#include "host/job/plan.hpp"

namespace {

using namespace mchmc::detail;

constexpr double kStepSize = 0.01;
constexpr double kStepsPerRefresh = 500;
constexpr double kStepsPerTrajectory = 8;

/// The back end is asked with all the chains, but holds only one.
int default_lanes(const Plan& plan) {
  const Target& target = plan.sampled_target();
  const Layout layout = layout_for(target, plan.ensemble_options());
  BackendSetup setup = {target.definition, target.density, layout, plan.sampler.chains, 0,
                        plan.hardware};
  setup.own_chains = 1;
  const std::string description = cuda_module().make_backend(setup)->description();
  std::smatch lanes;
  std::regex_search(description, lanes, std::regex(R"((\d+) lane)"));
  return std::stoi(lanes[1]);
}

void take_steps(bool is_default, int steps, const mchmc::Job& job) {
  const Plan plan = make_plan(job);
  Dynamics dynamics = {Sampler::kMclmc, kLeapfrog, 0, kStepSize, kStepsPerRefresh * kStepSize};
  if (is_default) {
    dynamics = {Sampler::kMams, kMinimalNorm, 1, kStepSize, kStepsPerTrajectory * kStepSize};
  }
  EnsembleOptions options = {.q = dynamics.q, .hardware = plan.hardware};
  options.hardware.lanes_per_chain = default_lanes(plan);
  options.chains = std::max(2, 32 / options.hardware.lanes_per_chain);  // at least a warp
  Ensemble ensemble(plan.sampled_target(), options);
  start_at_random(ensemble);
  if (is_default) {
    ensemble.backend().share(Shared::kPreconditioner,
                             std::vector<double>(ensemble.dimension(), 0.5));
  }
  dynamics.reference_log_density = median_log_density(ensemble);
  Recorder recorder(ensemble, present_frame(ensemble, dynamics), Histograms::kOn);
  recorder.advance(dynamics, steps);
  ensemble.backend().wait();
  fmt::print(R"({{"default_chains": {}, "lanes": {}, "gradients": {}}})", plan.sampler.chains,
             options.hardware.lanes_per_chain,
             options.chains * steps * dynamics.integrator.splitting.gradients);
}

}  // namespace

int main(int count, char** arguments) try {
  const std::vector<std::string> words(arguments, arguments + count);
  mchmc::Job job;
  job.target = words.at(4);
  if (count > 5) {
    job.data = words[5];
  }
  job.centring = words[2];
  job.backend = "cuda";
  job.precision = "float";
  job.engine = "compiled";
  take_steps(words[1] == "default", std::stoi(words[3]), job);
  return 0;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
