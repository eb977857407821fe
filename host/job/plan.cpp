#include "host/job/plan.hpp"

#include <fmt/format.h>

#include <mchmc/errors.hpp>
#include "host/ensemble/start.hpp"
#include "host/files/spelling.hpp"
#include "host/files/truth.hpp"
#include "host/job/choose_hardware.hpp"
#include "host/job/choose_tuning.hpp"
#include "host/job/load_target.hpp"
#include "host/job/options.hpp"
#include "host/job/read_starts.hpp"

namespace mchmc::detail {
namespace {

void check_options(const Job& job) {
  for (const Option& option : job_options()) {
    option.check(job, option.flag());
  }
  if (job.checkpoint_seconds && !job.out) {
    throw InputError("--checkpoint-seconds needs a folder for the checkpoint: add --out DIR");
  }
  if (job.force.value_or(false) && !job.out) {
    throw InputError("--force needs a folder in which to replace a run: add --out DIR");
  }
  if (job.draws && job.steps && *job.draws > *job.steps) {
    throw InputError(
        fmt::format("--draws {} needs at least as many --steps, not {}", *job.draws, *job.steps));
  }
}

/// Splits at the commas that are not within an index, and drops all spaces.
std::vector<std::string> split_names(const std::string& list) {
  std::vector<std::string> names(1);
  bool is_in_index = false;
  for (const char character : list) {
    is_in_index = character == '[' || (is_in_index && character != ']');
    if (character == ',' && !is_in_index) {
      names.emplace_back();
    } else if (character != ' ') {
      names.back() += character;
    }
  }
  return names;
}

/// A name without an index stands for the whole vector or matrix.
std::vector<int> choose_kept(const Job& job, const std::vector<std::string>& names) {
  if (!job.draws && (job.keep || job.draws_format)) {
    throw InputError(fmt::format("{} needs --draws", job.keep ? "--keep" : "--draws-format"));
  }
  std::vector<bool> is_kept(names.size(), job.draws && !job.keep);
  for (const std::string& wanted : job.keep ? split_names(*job.keep) : std::vector<std::string>()) {
    bool is_found = false;
    for (std::size_t i = 0; i < names.size(); ++i) {
      std::string name = names[i];
      std::erase(name, ' ');
      if (name == wanted || name.starts_with(wanted + '[')) {
        is_kept[i] = is_found = true;
      }
    }
    if (!is_found) {
      throw InputError(fmt::format("--keep names '{}', which is no parameter; the nearest is '{}'",
                                   wanted, nearest_word(wanted, {names.begin(), names.end()})));
    }
  }
  std::vector<int> kept;
  for (int i = 0; i < std::ssize(names); ++i) {
    if (is_kept[i]) {
      kept.push_back(i);
    }
  }
  return kept;
}

Plan plan_checked(Job job, Target target, ProcessGroup* group) {
  if (job.truth) {
    target.definition.truth = read_truth(*job.truth, target.definition.names);
  }
  std::optional<NumberTable> starts = read_starts(job, target.definition);

  const TuningRequest tuning = choose_tuning(job, target.definition.dimension);
  EnsembleOptions ensemble = {.seed = fill(job.seed, 0U),
                              .q = tuning.dynamics.q,
                              .least_dimension = tuning.dynamics.least_dimension(),
                              .group = group};
  std::string asked_backend = job.backend.value_or("auto");
  const std::vector<std::string> hardware_notes = choose_hardware(job, target, ensemble);
  std::vector<std::string> notes = target.definition.remarks.notes;
  notes.insert(notes.end(), hardware_notes.begin(), hardware_notes.end());
  std::vector<int> kept = choose_kept(job, target.definition.names);
  return {std::move(job), std::move(target), std::move(starts), ensemble,
          tuning,         std::move(kept),   std::move(notes),  std::move(asked_backend)};
}

}  // namespace

Plan make_plan(const Job& job, const LogDensity& density, const Control& control) {
  check_options(job);
  Job filled = job;
  Target target = load_target(filled, density, control);
  Plan plan = plan_checked(std::move(filled), std::move(target), control.processes);
  plan.ensemble.hardware.stream = control.stream;
  return plan;
}

Plan make_plan(const Job& job, Target target) {
  check_options(job);
  return plan_checked(job, std::move(target), nullptr);
}

Plan in_double(Plan plan) {
  plan.job.precision = "double";
  plan.ensemble.hardware.precision = Precision::kDouble;
  plan.tuning.yields_to_rounding = false;
  return plan;
}

bool start_as_planned(Ensemble& ensemble, const Plan& plan) {
  const std::vector<std::string>& clues = plan.target.definition.non_finite_data;
  if (plan.starts) {
    const std::optional<int> bad_row = start_at(ensemble, *plan.starts);
    if (bad_row && !plan.tuning.yields_to_rounding) {
      throw InputError(with_clues(
          fmt::format("{}: the density or its gradient is not finite at row {} of --init",
                      plan.job.init->string(), *bad_row + 1),
          clues));
    }
    return !bad_row;
  }
  const bool started = start_at_random(ensemble);
  if (!started && !plan.tuning.yields_to_rounding) {
    throw RunError(with_clues(
        "the density or its gradient was not finite at any random start, near or far; give a "
        "point where both are with --init",
        clues));
  }
  return started;
}

}  // namespace mchmc::detail
