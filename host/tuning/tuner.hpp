#pragma once

// The state that the stages of a warm-up share, and hand to one another: the ensemble, the request,
// and the step size ε, decoherence length L and preconditioner as they are so far. A stage changes
// ε and L through the setters, which leave alone what the user has fixed. A milestone is an entry
// in the record of the warm-up's course.

#include "host/tuning/preconditioner.hpp"
#include "host/tuning/tuning.hpp"

namespace mchmc::detail {

/// The first ε, as a share of the radius √d of a unit normal.
inline constexpr double kFirstStepInRadii = 0.1;

/// No ε can bring Var ΔE below what rounding causes. So many times that is added to the wanted one.
inline constexpr int kRoundingVariancesAllowed = 4;

struct Tuner {
  Tuner(Ensemble& tuned_ensemble, const TuningRequest& tuning_request);

  Ensemble& ensemble;
  const TuningRequest& request;
  Preconditioner preconditioner;
  Tuned result;
  std::int64_t first_step;          // of the ensemble, when the warm-up began
  bool yields_to_rounding = false;  // whether it ends early if the precision proves too low
  /// Whether the present stage began again from another version's checkpoint. It then keeps the ε
  /// and L that it had reached.
  bool is_taken_up = false;

  const Dynamics& dynamics() const { return result.dynamics; }

  /// The distance that the sampler covers in one unit of ε or L.
  double speed() const { return dynamics().speed(ensemble.dimension()); }

  void set_step_size(double step_size);
  void set_length(double length);

  /// Fits the preconditioner anew, and carries ε and L over into its units.
  void precondition(const PhaseSpace& space);

  /// The same, after it has chosen the centring anew. The chains and the space keep their points,
  /// in the new coordinates.
  void recentre(PhaseSpace& space);

  /// An empty one, with room for the points that the fits can use.
  PhaseSpace make_space() const;

  void note_milestone(double median_log_density);

  /// Makes the chains' median ln p the reference of weights and energies, and returns it.
  double renew_reference();

  /// Lists the tuned values, which later versions can load too.
  void archive(Archive& archive);

 private:
  struct Spreads {
    double of_forces;
    double of_positions;
  };

  Spreads spreads_in(const PhaseSpace& space) const;
  void refit(const PhaseSpace& space, const Spreads& before);
};

}  // namespace mchmc::detail
