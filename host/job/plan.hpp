#pragma once

// From what a user asked for to what will be done. A Job is resolved here, once, and a run reads
// only the result.

#include <mchmc/control.hpp>
#include <mchmc/job.hpp>
#include <mchmc/log_density.hpp>
#include "host/job/choose_engine.hpp"
#include "host/job/choose_watched.hpp"
#include "host/job/load_model.hpp"
#include "host/job/read_starts.hpp"
#include "host/job/settings.hpp"

namespace mchmc::detail {

struct Inputs {
  CompiledModel model;
  Watched watched;
  std::vector<TrueMoments> truth;  // of the watched values that are reported; empty if unknown
  std::optional<Starts> starts;
  /// That of the job that began the run. It decides which transformed parameters of a Stan program
  /// the chains report, and a narrower one must not change that.
  std::string first_watch;
};

struct Plan {
  const std::shared_ptr<const Job> asked;  // as it was given, to name its files and to be stored
  const std::shared_ptr<const Inputs> inputs;
  const SamplerSettings sampler;
  const Hardware hardware;
  const OutputSettings output;
  const Remarks remarks;          // on the inputs and the hardware
  ProcessGroup* const processes;  // that share out the chains, if any

  const Target& target() const { return target_in(inputs->model); }
  /// The form in which the chains of a run move. It has the same names and values.
  const Target& sampled_target() const { return sampler.centres ? *target().centred : target(); }
  const TargetDefinition& definition() const { return target().definition; }
  std::string target_name() const { return asked->target.value_or("model"); }
  const Watched& watched() const { return inputs->watched; }

  /// Of a value that is counted among the watched ones, as estimates count them.
  std::string name_of_watched(std::size_t value) const {
    return definition().names[watched().reported.at(value)];
  }

  EnsembleOptions ensemble_options() const;
};

/// How the planning of a resumed run differs from that of a new one.
struct Resumption {
  WithoutCuda without_cuda = WithoutCuda::kRefuse;
  WithoutCompiler without_compiler = WithoutCompiler::kRefuse;
  bool reads_starts = true;
  std::optional<std::string> first_watch = {};  // see Inputs
};

/// Checks the job and reads its files. Throws InputError, naming the member or the file.
Plan make_plan(const Job& job, const LogDensity& density = {}, const Control& control = {},
               const Resumption& resumption = {});

/// The plan to go on with when float has proved too coarse.
Plan in_double(const Plan& plan);

/// The plan to go on with when so many chains are to be tempered.
Plan for_tempering(const Plan& plan, int chains);

/// Whether `auto` interprets only because it expects a short run, whose length is not given.
bool may_yet_compile(const Plan& plan);

/// The plan to go on with when such a run has proved long.
Plan with_generated_code(const Plan& plan);

}  // namespace mchmc::detail
