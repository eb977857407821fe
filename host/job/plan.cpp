#include "host/job/plan.hpp"

#include "host/files/truth.hpp"
#include "host/job/choose_chains.hpp"
#include "host/job/choose_output.hpp"
#include "host/job/choose_tuning.hpp"
#include "host/job/flags.hpp"
#include "host/job/options.hpp"

namespace mchmc::detail {
namespace {

EnsembleOptions options_of(const Inputs& inputs, const SamplerSettings& sampler,
                           const Hardware& hardware, ProcessGroup* processes) {
  const Dynamics& dynamics = sampler.tuning.dynamics;
  return {.chains = sampler.chains,
          .seed = sampler.seed,
          .q = dynamics.q,
          .hardware = hardware,
          .least_dimension = dynamics.least_dimension(),
          .group = processes,
          .watched = inputs.watched.reported};
}

std::vector<TrueMoments> truth_of_watched(const Job& job, const TargetDefinition& target,
                                          const std::vector<int>& watched) {
  if (job.truth) {
    return read_truth(*job.truth, target.names.at(watched));
  }
  std::vector<TrueMoments> truth;
  if (!target.truth.empty()) {
    for (const int value : watched) {
      truth.push_back(target.truth[value]);
    }
  }
  return truth;
}

Job with_watch(Job job, const std::string& watch) {
  job.watch = watch;
  return job;
}

Inputs read_inputs(const Job& job, const LogDensity& density, const Control& control,
                   const Resumption& resumption) {
  const std::string first_watch = resumption.first_watch.value_or(job.watch.value_or(""));
  const CompiledModel model = resumption.first_watch
                                  ? load_model(with_watch(job, first_watch), density, control)
                                  : load_model(job, density, control);
  const Target& target = target_in(model);
  const Watched watched = choose_watched(job, target.definition);
  return {.model = model,
          .watched = watched,
          .truth = truth_of_watched(job, target.definition, watched.reported),
          .starts = resumption.reads_starts ? read_starts(job, target) : std::nullopt,
          .first_watch = first_watch};
}

/// The options' own number of chains is not read.
int choose_chains(const Job& job, const Inputs& inputs, const Target& target,
                  const EnsembleOptions& options, std::vector<std::string>& notes) {
  if (job.chains) {
    return static_cast<int>(*job.chains);
  }
  if (inputs.starts && inputs.starts->chains()) {
    return *inputs.starts->chains();
  }
  return default_chains(job, target, options, notes);
}

Remarks remarks_of(const Job& job, const Inputs& inputs, const HardwareChoice& choice) {
  const TargetDefinition& target = target_in(inputs.model).definition;
  Remarks remarks = target.remarks;
  if (inputs.starts) {
    remarks.add(inputs.starts->table.remarks);
  }
  for (const std::string& note : notes_on_watched(job, target, inputs.watched)) {
    remarks.notes.push_back(members_as_flags(note));
  }
  for (const std::string& note : choice.notes) {
    remarks.notes.push_back(members_as_flags(note));
  }
  return remarks;
}

/// It builds the code that the hardware needs, or else interprets, with a note.
Plan with_hardware(const Plan& plan, const Hardware& hardware) {
  HardwareChoice choice = {hardware};
  if (hardware.engine == Engine::kCompiled) {
    choose_engine({.engine = "compiled"}, plan.sampled_target(), true,
                  {.processes = plan.processes}, WithoutCompiler::kInterpret, choice);
  }
  Remarks remarks = plan.remarks;
  remarks.add({.codings = {}, .notes = choice.notes, .doubts = {}});
  return {plan.asked,  plan.inputs, plan.sampler,  choice.hardware,
          plan.output, remarks,     plan.processes};
}

}  // namespace

EnsembleOptions Plan::ensemble_options() const {
  return options_of(*inputs, sampler, hardware, processes);
}

Plan make_plan(const Job& job, const LogDensity& density, const Control& control,
               const Resumption& resumption) {
  check_ranges(job);
  check_output(job);
  const auto inputs =
      std::make_shared<const Inputs>(read_inputs(job, density, control, resumption));
  const Target& written = target_in(inputs->model);
  const TuningRequest tuning = choose_tuning(job, written.definition.dimension);
  const bool centres = choose_centring(job, tuning) && written.centred;
  const Target& target = centres ? *written.centred : written;

  SamplerSettings sampler = {.tuning = tuning,
                             .centres = centres,
                             .chains = 0,
                             .seed = job.seed.value_or(0),
                             .steps = job.steps};
  HardwareChoice choice = choose_hardware(job, target, control, resumption.without_cuda);
  sampler.chains =
      choose_chains(job, *inputs, target,
                    options_of(*inputs, sampler, choice.hardware, control.processes), choice.notes);
  sampler.tuning.tempering =
      choose_tempering(job, tuning, written.definition.dimension, sampler.chains);
  fit_tiles_to_chains(job, target, sampler.chains, choice.hardware);
  const bool repays =
      repays_compiling(target, sampler.chains, expected_gradients(job, sampler.chains));
  choose_engine(job, target, repays, control, resumption.without_compiler, choice);
  const OutputSettings output =
      choose_output(job, names_with_generated(target.definition), sampler.chains, choice.notes);
  return {.asked = std::make_shared<const Job>(job),
          .inputs = inputs,
          .sampler = sampler,
          .hardware = choice.hardware,
          .output = output,
          .remarks = remarks_of(job, *inputs, choice),
          .processes = control.processes};
}

Plan in_double(const Plan& plan) {
  Hardware hardware = plan.hardware;
  hardware.precision = Precision::kDouble;
  hardware.may_move_to_double = false;
  return with_hardware(plan, hardware);
}

Plan for_tempering(const Plan& plan, int chains) {
  SamplerSettings sampler = plan.sampler;
  sampler.chains = chains;
  sampler.tuning.tempering = Tempering::kOn;
  Remarks of_output;
  const OutputSettings output =
      choose_output(*plan.asked, names_with_generated(plan.definition()), chains, of_output.notes);
  Remarks remarks = plan.remarks;
  remarks.add(of_output);
  return {plan.asked, plan.inputs, sampler, plan.hardware, output, remarks, plan.processes};
}

bool may_yet_compile(const Plan& plan) {
  const Job& job = *plan.asked;
  return plan.hardware.kind == BackendKind::kCpu && plan.hardware.engine == Engine::kInterpreter &&
         job.engine.value_or("auto") == "auto" && !job.steps &&
         !repays_compiling(plan.sampled_target(), plan.sampler.chains,
                           expected_gradients(job, plan.sampler.chains));
}

Plan with_generated_code(const Plan& plan) {
  Hardware hardware = plan.hardware;
  hardware.engine = Engine::kCompiled;
  return with_hardware(plan, hardware);
}

}  // namespace mchmc::detail
