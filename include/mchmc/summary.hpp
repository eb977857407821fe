#pragma once

// What a run found. A figure that cannot be had is NaN.

#include <cmath>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include <mchmc/job.hpp>

namespace mchmc {

/// One reported value: an entry of a parameter, or of a derived or generated quantity.
struct Parameter {
  std::string name;
  double mean = NAN;
  double sd = NAN;
  double second_moment = NAN;
  double mcse_mean = NAN;  // Monte Carlo standard errors
  double mcse_sd = NAN;
  double ess = NAN;   // the smaller of the mean's and the variance's
  double rhat = NAN;  // about 1.04 is usual for many short chains
  double q05 = NAN;   // quantiles
  double q50 = NAN;
  double q95 = NAN;
};

/// A variable with entries that the job's `watch` leaves out. It has the moments of all its
/// entries.
struct UnwatchedVariable {
  std::string name;
  std::vector<double> means;  // the last index runs fastest
  std::vector<double> sds;
};

/// A reason not to trust the figures.
struct Warning {
  std::string code;     // stable, for scripts
  std::string message;  // what is wrong, and what to try
};

/// What warm-up or sampling took.
struct PhaseCost {
  std::int64_t gradients_per_chain = 0;
  double seconds = 0;
};

/// Look at its warnings first.
struct Summary {
  Job job;                     // with its defaults filled in; with a new `out`, it repeats the run
  std::string hardware;        // for a person to read
  std::int64_t steps = 0;      // that each chain sampled
  std::string preconditioner;  // "none", "diagonal", "low-rank" or "dense"
  double step_size = NAN;
  double decoherence_length = NAN;
  double energy_error_variance_per_dim = NAN;  // of one step, while sampling
  double acceptance_rate = NAN;                // of mams
  double likely_variance_bias = NAN;           // of the unadjusted samplers; relative
  // Of all chains, while sampling. A trajectory of mams counts once at most.
  std::int64_t failed_steps = 0;
  std::int64_t divergent_steps = 0;
  PhaseCost warmup;
  PhaseCost sampling;
  double b2 = NAN;  // the error of the second moments, where the truth is known
  /// ln ∫p with its standard error, after tempering. A model with an improper prior has none.
  double log_evidence = NAN;
  double log_evidence_error = NAN;
  std::vector<VariableInfo> variables;  // the generated ones come last
  /// The entries of those, one variable after another. Under the job's `watch`, only those named.
  std::vector<Parameter> parameters;
  std::vector<UnwatchedVariable> unwatched;
  std::int64_t generated_points = 0;  // on which the figures of generated variables rest
  std::vector<Warning> warnings;
  /// What is worth knowing and casts no doubt, such as how a file was read.
  std::vector<std::string> notes;
  /// For each column of words that was read, its words in the order of their numbers.
  std::map<std::string, std::vector<std::string>> codings;
  std::vector<DataInfo> data;  // that the model read
  /// For each array that a Stan program declares, a name for each axis: that of its size, or of
  /// the column of words whose levels it counts. A size that is no plain variable has an empty one.
  std::map<std::string, std::vector<std::string>> axes;

  std::vector<std::string> drawn_parameters;  // in the order of a draw's values
  std::int64_t draws_per_chain = 0;
  // Where the job has `draws` and no `out`: chains × draws × drawn parameters values, and if they
  // are weighted, chains × draws weights. With `out`, they are in its files.
  std::vector<double> draws;
  std::vector<double> weights;
  // Likewise chains × draws of each: ln p as CompiledModel::evaluate() gives it, and whether the
  // move that ended there diverged or failed. Under the job's `keep`, only if that names `lp__`.
  std::vector<double> log_densities;
  std::vector<bool> diverged;
  std::string picture_failure;  // why the `out` folder has no picture, or empty
};

/// The text of a run's summary.json.
std::string to_json(const Summary& summary);

/// A row for each parameter. A figure that cannot be had is an empty field.
std::string to_csv(const Summary& summary);

/// For a person to read. Of very many parameters, it shows the first and the last.
std::string to_table(const Summary& summary);

}  // namespace mchmc
