#pragma once

#include "host/tuning/preconditioner.hpp"
#include "host/tuning/tuning.hpp"

namespace mchmc::detail {

/// What the stages of the ensemble's warm-up work on, and hand to one another. Its setters leave
/// alone what the request fixes.
struct Tuner {
  Tuner(Ensemble& tuned_ensemble, const TuningRequest& tuning_request);

  Ensemble& ensemble;
  const TuningRequest& request;
  Preconditioner preconditioner;
  Tuned result;
  std::int64_t first_step;          // of the ensemble, when the warm-up began
  bool yields_to_rounding = false;  // whether it ends early if the precision proves too low
  bool is_taken_up = false;  // whether another version left the present stage, with its ε and L

  const Dynamics& dynamics() const { return result.dynamics; }

  /// The distance that the sampler covers in one unit of ε or L.
  double speed() const { return dynamics().speed(ensemble.dimension()); }

  void set_step_size(double step_size);
  void set_length(double length);

  /// Fits the preconditioner anew, and carries ε and L over into its units.
  void precondition(const PhaseSpace& space);

  void note_milestone(double median_log_density);

  /// Makes the chains' median ln p the reference of weights and energies, and returns it.
  double renew_reference();

  /// The tuned values, which last.
  void archive(Archive& archive);
};

}  // namespace mchmc::detail
