#pragma once

// What a run found. A figure that cannot be had is NaN.

#include <cmath>
#include <string>
#include <vector>

#include "mchmc/job.hpp"

namespace mchmc {

struct Parameter {
  std::string name;
  double mean = NAN;
  double sd = NAN;
  double second_moment = NAN;
  double mcse_mean = NAN;
  double mcse_sd = NAN;
  double ess = NAN;  // the smaller of the mean's and the variance's
  double rhat = NAN;
  double q05 = NAN;
  double q50 = NAN;
  double q95 = NAN;
};

struct Warning {
  std::string code;     // stable, for scripts
  std::string message;  // what is wrong, and what to try
};

struct PhaseCost {
  std::int64_t gradients_per_chain = 0;
  double seconds = 0;
};

struct Summary {
  Job job;  // with its defaults filled in: it repeats the run
  std::string hardware;
  std::string preconditioner;
  double step_size = NAN;
  double decoherence_length = NAN;
  double energy_error_variance_per_dim = NAN;
  double acceptance_rate = NAN;       // of mams
  double likely_variance_bias = NAN;  // of the unadjusted samplers; relative
  // Of all chains, while sampling. A trajectory of mams counts once at most.
  std::int64_t failed_steps = 0;
  std::int64_t divergent_steps = 0;
  PhaseCost warmup;
  PhaseCost sampling;
  double b2 = NAN;
  std::vector<Parameter> parameters;
  std::vector<Warning> warnings;

  std::vector<std::string> drawn_parameters;
  // Where the job has `draws` and no `out`: chains × draws × drawn parameters values, and if they
  // are weighted, chains × draws weights. With `out`, they are in its files.
  std::vector<double> draws;
  std::vector<double> weights;
  std::string picture_failure;  // why the `out` folder has no picture, or empty
};

std::string to_json(const Summary& summary);

/// A row for each parameter. A figure that cannot be had is an empty field.
std::string to_csv(const Summary& summary);

/// For a person to read. Of very many parameters, it shows the first and the last.
std::string to_table(const Summary& summary);

}  // namespace mchmc
