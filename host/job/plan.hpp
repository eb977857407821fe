#pragma once

// From what a user asked for to what will be done.

#include <mchmc/control.hpp>
#include <mchmc/job.hpp>
#include <mchmc/log_density.hpp>
#include "host/ensemble/ensemble.hpp"
#include "host/tuning/tuning.hpp"

namespace mchmc::detail {

struct Plan {
  Job job;  // with its defaults filled in, and nothing that does not apply
  Target target;
  std::optional<NumberTable> starts;
  EnsembleOptions ensemble;
  TuningRequest tuning;
  std::vector<int> kept;                // the reported values that are drawn
  std::vector<std::string> notes = {};  // on the inputs and the hardware
  std::string asked_backend = "auto";   // what a checkpoint stores; the job has what was chosen
};

/// Checks the job and reads its files. Throws InputError, naming the option or the file.
Plan make_plan(const Job& job, const LogDensity& density = {}, const Control& control = {});

/// The same, for a target that is already compiled.
Plan make_plan(const Job& job, Target target);

/// The plan to fall back on when float has proved too coarse.
Plan in_double(Plan plan);

/// Returns false if no finite start was found and the plan yields to rounding. Else it throws then.
bool start_as_planned(Ensemble& ensemble, const Plan& plan);

}  // namespace mchmc::detail
