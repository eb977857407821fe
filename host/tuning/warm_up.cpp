#include "mchmc/host/tuning/warm_up.hpp"

#include <algorithm>

#include "mchmc/host/diagnostics/recorder.hpp"
#include "mchmc/host/diagnostics/step_errors.hpp"
#include "mchmc/host/ensemble/statistics.hpp"
#include "mchmc/host/tuning/paper.hpp"
#include "mchmc/host/tuning/stages.hpp"

namespace mchmc::detail {
namespace {

constexpr std::int64_t kMostApproachSteps = 3000;
/// For each batch. Few chains are cut into several, and get as many times the steps.
constexpr std::int64_t kMostSettlingSteps = 40000;

/// The largest power of two that divides all the values, or 0 if they are all the same. A sum that
/// has cancelled leaves them on a coarse grid.
double grid_of(const std::vector<double>& values) {
  const auto [least, most] = std::minmax_element(values.begin(), values.end());
  if (!(*least < *most) || !std::isfinite(*most - *least)) {
    return 0;
  }
  double grid = std::exp2(std::ilogb(*most - *least));
  for (const double value : values) {
    while (grid > 0 && std::fmod(value, grid) != 0) {
      grid /= 2;
    }
  }
  return grid;
}

/// The energy error of a step too short to have one of its own. It shows rounding inside the
/// density, which the size of ln p may hide.
double probe_rounding(Tuner& tuner) {
  const double step_size = tuner.dynamics().step_size / 256;
  tuner.ensemble.advance({Sampler::kEsh, kIntegrators[0], 1, step_size, step_size}, 1);
  const std::vector<double> squares = sample_row(tuner.ensemble, kEnergyErrorSquares);
  take_tallies(tuner.ensemble);
  return std::max(std::sqrt(capped_mean(squares, quantile(squares, 0.99))),
                  grid_of(sample_row(tuner.ensemble, kLogDensity)) / 2);
}

void note_rounding(Tuner& tuner, double error) {
  Tuned& result = tuner.result;
  result.rounding_error = std::max({result.rounding_error, error, rounding_error(tuner.ensemble)});
  result.is_spoilt_by_rounding =
      result.rounding_error >
      harmless_rounding_error(tuner.dynamics(), tuner.request.accuracy, tuner.ensemble.dimension());
}

void tune_by_ensemble(Tuner& tuner) {
  Ensemble& ensemble = tuner.ensemble;
  const TuningRequest& request = tuner.request;
  approach(tuner, tuner.first_step + (request.steps ? *request.steps / 2 : kMostApproachSteps));
  if (ensemble.steps() > tuner.first_step) {
    note_rounding(tuner, probe_rounding(tuner));
  }
  if (request.yields_to_rounding && tuner.result.is_spoilt_by_rounding) {
    return;
  }
  const std::int64_t most = kMostSettlingSteps * std::max(1, kLeastBatches / ensemble.chains());
  settle(tuner, request.steps ? tuner.first_step + *request.steps : ensemble.steps() + most,
         request.steps.has_value());
}

/// The paper has no preconditioner. One that is asked for comes from an approach.
void tune_by_paper(Tuner& tuner) {
  TuningRequest request = tuner.request;
  if (request.preconditioner != PreconditionerKind::kNone) {
    approach(tuner, tuner.first_step + (request.steps ? *request.steps / 4 : kMostApproachSteps));
  }
  if (request.steps) {
    *request.steps -= tuner.ensemble.steps() - tuner.first_step;
  }
  Tuned tuned = tune_as_in_paper(tuner.ensemble, request);
  tuner.result.dynamics = tuned.dynamics;
  tuner.result.settled = tuned.settled;
  tuner.result.course.insert(tuner.result.course.end(), tuned.course.begin(), tuned.course.end());
  if (!request.steps) {
    take_tallies(tuner.ensemble);
    note_rounding(tuner, probe_rounding(tuner));
  }
}

}  // namespace

Tuned warm_up(Ensemble& ensemble, const TuningRequest& request) {
  Tuner tuner(ensemble, request);
  if (request.method == TuningMethod::kPaper) {
    tune_by_paper(tuner);
  } else {
    tune_by_ensemble(tuner);
  }
  Tuned& result = tuner.result;
  note_rounding(tuner, 0);
  result.dynamics.reference_log_density = median_log_density(ensemble);
  take_tallies(ensemble);
  return result;
}

}  // namespace mchmc::detail
