#include "host/tuning/tuner.hpp"

#include <algorithm>

#include "host/ensemble/statistics.hpp"
#include "host/tuning/recentre_chains.hpp"

namespace mchmc::detail {
namespace {

/// A figure that could not be measured changes nothing.
double updated(double old_length, double length) {
  if (length > 0 && std::isfinite(length)) {
    return std::clamp(length, kShortestLength, kLongestLength);
  }
  return old_length;
}

}  // namespace

Tuner::Tuner(Ensemble& tuned_ensemble, const TuningRequest& tuning_request)
    : ensemble(tuned_ensemble),
      request(tuning_request),
      preconditioner(ensemble, request.preconditioner),
      result{request.dynamics},
      first_step(ensemble.steps()) {
  preconditioner.share_with(ensemble);
  // These suit a unit normal, in case there is no warm-up.
  const double radius = std::sqrt(ensemble.dimension()) / speed();
  result.dynamics.step_size = request.step_size.value_or(kFirstStepInRadii * radius);
  result.dynamics.decoherence_length = request.decoherence_length.value_or(radius);
}

void Tuner::set_step_size(double step_size) {
  result.dynamics.step_size = request.step_size.value_or(updated(dynamics().step_size, step_size));
}

void Tuner::set_length(double length) {
  result.dynamics.decoherence_length =
      request.decoherence_length.value_or(updated(dynamics().decoherence_length, length));
}

PhaseSpace Tuner::make_space() const {
  const int for_centring = ensemble.centring() ? points_for_centring(ensemble) : 0;
  return PhaseSpace(std::max(preconditioner.needs().useful, for_centring));
}

Tuner::Spreads Tuner::spreads_in(const PhaseSpace& space) const {
  return {preconditioner.force_spread(space), preconditioner.position_spread(space)};
}

void Tuner::precondition(const PhaseSpace& space) {
  refit(space, spreads_in(space));
}

void Tuner::recentre(PhaseSpace& space) {
  const Spreads before = spreads_in(space);
  recentre_chains(ensemble, space);
  refit(space, before);
}

void Tuner::refit(const PhaseSpace& space, const Spreads& before) {
  preconditioner.fit(space);
  preconditioner.share_with(ensemble);
  result.preconditioner = preconditioner.kind();
  // A step that was far too long for a narrow coordinate must not carry over as such.
  const double longest = std::max(dynamics().step_size, std::sqrt(ensemble.dimension()) / speed());
  const Spreads after = spreads_in(space);
  set_step_size(at_most(dynamics().step_size * before.of_forces / after.of_forces, longest));
  set_length(dynamics().decoherence_length * after.of_positions / before.of_positions);
}

void Tuner::note_milestone(double median_log_density) {
  result.course.push_back({ensemble.gradients(), median_log_density, dynamics().step_size,
                           dynamics().decoherence_length});
}

double Tuner::renew_reference() {
  result.dynamics.reference_log_density = median_log_density(ensemble);
  return result.dynamics.reference_log_density;
}

void Tuner::archive(Archive& archive) {
  archive("preconditioner", preconditioner);
  archive("tuned", result);
  if (archive.is_loading()) {
    preconditioner.share_with(ensemble);
  }
  if (const std::optional<Narrowing>& narrowing = ensemble.narrowing();
      narrowing && archive.is_loading()) {
    result.slowest_values.clear();
    if (result.frame) {
      archive.require(result.frame->has_size(narrowing->saved_count));
      result.frame = result.frame->of_only(narrowing->kept);
    }
  }
}

}  // namespace mchmc::detail
