#pragma once

// What every warm-up is asked, and what it answers.

#include <cstdint>
#include <optional>
#include <vector>

#include "cuda/dynamics/preconditioner.hpp"
#include "host/diagnostics/moments.hpp"
#include "host/tempering/tempered.hpp"

namespace mchmc::detail {

enum class TuningMethod { kEnsemble, kPaper };
enum class Tempering { kOff, kAuto, kOn };

struct TuningRequest {
  Dynamics dynamics;  // the sampler, integrator and Hamiltonian
  TuningMethod method = TuningMethod::kEnsemble;
  std::optional<double> step_size = {};                   // used as given
  std::optional<double> decoherence_length = {};          // used as given
  std::optional<PreconditionerKind> preconditioner = {};  // by default, whichever pays
  std::optional<std::int64_t> steps = {};  // by default, until the ensemble has settled
  double accuracy = 0;
  std::optional<double> first_step_size = {};  // where the search for ε begins
  Tempering tempering = Tempering::kOff;
};

/// A moment of the warm-up.
struct Milestone {
  std::int64_t gradients;  // that each chain has spent
  double median_log_density;
  double step_size;
  double decoherence_length;

  void archive(Archive& archive);
};

struct Tuned {
  Dynamics dynamics;
  PreconditionerKind preconditioner = PreconditionerKind::kNone;
  bool settled = false;
  double rounding_error = 0;  // in the energy of a step
  bool is_spoilt_by_rounding = false;
  std::optional<double> steps_per_sample = {};  // for an effective sample of the slowest value
  std::optional<Frame> frame = {};              // from many steps, where the chains are few
  std::vector<Milestone> course = {};
  bool has_stalled = false;              // it gave up, since longer windows brought no progress
  std::vector<int> slowest_values = {};  // a few of the watched ones, the slowest first
  /// The window that has just closed had chains far apart. Whoever acts on it clears it.
  bool are_chains_apart = false;
  std::optional<Tempered> tempered = {};

  void archive(Archive& archive);
};

/// The share of diverging moves that tuning aims below. About as much of the mass is hard to reach,
/// and far in a tail a little mass shifts an sd a long way.
inline double tolerated_divergence(double accuracy) {
  constexpr int kAccuracyOverDivergentShare = 40;
  return accuracy / kAccuracyOverDivergentShare;
}

}  // namespace mchmc::detail
