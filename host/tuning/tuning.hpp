#pragma once

// What every warm-up is asked, and what it answers.

#include <cstdint>
#include <optional>

#include "mchmc/host/ensemble/dynamics.hpp"

namespace mchmc::detail {

struct TuningRequest {
  Dynamics dynamics;                              // the sampler, integrator and Hamiltonian
  std::optional<double> step_size = {};           // used as given
  std::optional<double> decoherence_length = {};  // used as given
  std::optional<std::int64_t> steps = {};         // by default, until the ensemble has settled
};

struct Tuned {
  Dynamics dynamics;
  bool settled = false;
};

}  // namespace mchmc::detail
