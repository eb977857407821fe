#include "host/job/plan.hpp"

#include "host/files/truth.hpp"
#include "host/job/choose_output.hpp"
#include "host/job/choose_tuning.hpp"
#include "host/job/flags.hpp"
#include "host/job/options.hpp"

namespace mchmc::detail {
namespace {

EnsembleOptions options_of(const SamplerSettings& sampler, const Hardware& hardware,
                           ProcessGroup* processes) {
  const Dynamics& dynamics = sampler.tuning.dynamics;
  return {.chains = sampler.chains,
          .seed = sampler.seed,
          .q = dynamics.q,
          .hardware = hardware,
          .least_dimension = dynamics.least_dimension(),
          .group = processes};
}

Inputs read_inputs(const Job& job, const LogDensity& density, const Control& control,
                   bool reads_starts) {
  const CompiledModel model = load_model(job, density, control);
  const Target& target = target_in(model);
  return {.model = model,

          .truth =
              job.truth ? read_truth(*job.truth, target.definition.names) : target.definition.truth,
          .starts = reads_starts ? read_starts(job, target) : std::nullopt};
}

/// The options' own number of chains is not read.
int choose_chains(const Job& job, const Inputs& inputs, const EnsembleOptions& options) {
  if (job.chains) {
    return static_cast<int>(*job.chains);
  }
  if (inputs.starts && inputs.starts->chains()) {
    return *inputs.starts->chains();
  }
  return default_chains(target_in(inputs.model), options);
}

Remarks remarks_of(const Inputs& inputs, const HardwareChoice& choice) {
  Remarks remarks = target_in(inputs.model).definition.remarks;
  if (inputs.starts) {
    remarks.add(inputs.starts->table.remarks);
  }
  for (const std::string& note : choice.notes) {
    remarks.notes.push_back(members_as_flags(note));
  }
  return remarks;
}

}  // namespace

EnsembleOptions Plan::ensemble_options() const {
  return options_of(sampler, hardware, processes);
}

Plan make_plan(const Job& job, const LogDensity& density, const Control& control,
               const Resumption& resumption) {
  check_ranges(job);
  check_output(job);
  const auto inputs =
      std::make_shared<const Inputs>(read_inputs(job, density, control, resumption.reads_starts));
  const Target& target = target_in(inputs->model);

  SamplerSettings sampler = {.tuning = choose_tuning(job, target.definition.dimension),
                             .chains = 0,
                             .seed = job.seed.value_or(0),
                             .steps = job.steps};
  HardwareChoice choice = choose_hardware(job, target, control, resumption.without_cuda);
  sampler.chains =
      choose_chains(job, *inputs, options_of(sampler, choice.hardware, control.processes));
  choose_engine(job, target, expected_gradients(job, target.definition.dimension, sampler.chains),
                control, resumption.without_compiler, choice);
  return {.asked = std::make_shared<const Job>(job),
          .inputs = inputs,
          .sampler = sampler,
          .hardware = choice.hardware,
          .output = choose_output(job, names_with_generated(target.definition)),
          .remarks = remarks_of(*inputs, choice),
          .processes = control.processes};
}

Plan in_double(const Plan& plan) {
  HardwareChoice choice = {plan.hardware};
  Hardware& hardware = choice.hardware;
  hardware.precision = Precision::kDouble;
  hardware.may_move_to_double = false;
  if (hardware.engine == Engine::kCompiled) {
    choose_engine({.engine = "compiled"}, plan.target(), 0, {.processes = plan.processes},
                  WithoutCompiler::kInterpret, choice);
  }
  Remarks remarks = plan.remarks;
  remarks.add({.codings = {}, .notes = choice.notes, .doubts = {}});
  return {plan.asked, plan.inputs, plan.sampler, hardware, plan.output, remarks, plan.processes};
}

}  // namespace mchmc::detail
