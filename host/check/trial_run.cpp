#include "host/check/trial_run.hpp"

#include <numbers>

#include "host/diagnostics/recorder.hpp"
#include "host/ensemble/start.hpp"
#include "host/ensemble/statistics.hpp"
#include "host/tuning/low_rank.hpp"

namespace mchmc::detail {
namespace {

/// Each of two launches takes at least so many steps. More would amplify the rounding errors.
constexpr int kStepsOfALaunch = 4;

EnsembleOptions trial_options(const Trial& trial, std::uint64_t seed, Hardware hardware,
                              int chains) {
  hardware.precision = trial.precision;
  return {.chains = chains,
          .seed = seed,
          .q = trial.dynamics.q,
          .hardware = hardware,
          .least_dimension = trial.dynamics.least_dimension()};
}

/// Its entries differ, so that a wrong index shows.
Eigen::ArrayXXd made_up_preconditioner(PreconditionerKind kind, int dimension) {
  constexpr double kLeastScale = 0.6;
  constexpr double kCoupling = 0.3;
  const Eigen::ArrayXd scales = Eigen::ArrayXd::LinSpaced(dimension, kLeastScale, 1);
  if (kind != PreconditionerKind::kDense) {
    return scales;
  }
  Eigen::ArrayXXd factor = Eigen::ArrayXXd::Zero(dimension, dimension);
  for (int row = 0; row < dimension; ++row) {
    factor(row, row) = scales[row];
    for (int column = 0; column < row; ++column) {
      factor(row, column) = kCoupling * std::sin(row * dimension + column) / std::sqrt(dimension);
    }
  }
  return factor;
}

/// Cosine waves, which are orthonormal. They fill one block and part of a second.
std::vector<double> made_up_directions(int dimension) {
  constexpr int kRank = kDirectionsPerBlock + 1;
  constexpr double kLeastStretch = 0.7;
  constexpr double kLargestStretch = 1.2;
  const Eigen::ArrayXd angles =
      (Eigen::ArrayXd::LinSpaced(dimension, 1, dimension) - 0.5) * std::numbers::pi / dimension;
  Eigen::MatrixXd waves(dimension, kRank);
  for (int k = 0; k < kRank; ++k) {
    waves.col(k) = (k * angles).cos().matrix().normalized();
  }
  return in_blocks({Eigen::ArrayXd::Ones(dimension), waves,
                    Eigen::ArrayXd::LinSpaced(kRank, kLeastStretch, kLargestStretch)});
}

void write_in_turn(Ensemble& ensemble, Rows rows, const Eigen::ArrayXXd& columns) {
  Eigen::ArrayXXd all(rows.count, ensemble.chains());
  for (int chain = 0; chain < ensemble.chains(); ++chain) {
    all.col(chain) = columns.col(chain % columns.cols());
  }
  ensemble.backend().write(rows, {all.data(), all.data() + all.size()});
}

Quantity relative_to_largest(const char* name, const Eigen::ArrayXXd& values, double least_scale) {
  return {name, values, values.abs().colwise().maxCoeff().transpose().max(least_scale)};
}

std::vector<Quantity> quantities_of_chains(Ensemble& ensemble, const Dynamics& dynamics) {
  const Layout& layout = ensemble.layout();
  const auto read = [&](Rows rows) { return read_columns(ensemble, rows, ensemble.chains()); };
  const Quantity log_density = relative_to_largest("ln p", read({kLogDensity, 1}), 1);
  // An energy error is a difference of numbers as large as ln p, but is held to a finer scale.
  constexpr double kShareOfLogDensity = 0.05;
  const Eigen::ArrayXd energy_scales = 1 + kShareOfLogDensity * log_density.scales;
  return {relative_to_largest("position", read(layout.position), 1),
          relative_to_largest("direction", read(layout.direction), 0),
          relative_to_largest("gradient", read(layout.gradient), 1),
          log_density,
          {"energy error", read({kEnergyError, 1}), energy_scales},
          {"acceptance", read({kAcceptance, 1}), energy_scales},
          relative_to_largest("failed moves", read({kFailedMoves, 1}), 1),
          relative_to_largest("sound moves", read({kSoundMoves, 1}), 1),
          relative_to_largest("reported values", read(ensemble.report(dynamics)), 1),
          relative_to_largest("moments", read(layout.totals.all), 1),
          relative_to_largest("higher moments", read(layout.thinned_sums.all), 1)};
}

Eigen::ArrayXXd histogram_columns(Ensemble& ensemble) {
  const std::vector<Count> counts = ensemble.backend().histograms();
  return Eigen::ArrayXX<Count>::Map(counts.data(), kBins, std::ssize(counts) / kBins)
      .cast<double>();
}

}  // namespace

TrialStart prepare_start(const Trial& trial, std::uint64_t seed) {
  constexpr int kRoundsOfApproach = 4;
  constexpr int kStepsOfARound = 100;
  constexpr double kShareOfStep = 0.25;
  constexpr double kStepsPerLength = 20;
  Ensemble ensemble(trial.target, trial_options(trial, seed, {.threads = 1}, trial.chains));
  start_at_random(ensemble);
  const double step = kShareOfStep * trial.dynamics.step_size;
  const Dynamics approach = {Sampler::kMclmc, kMinimalNorm, 1, step, kStepsPerLength * step};
  for (int round = 0; round < kRoundsOfApproach; ++round) {
    // A straggler's weight would vanish, and its steps would be stiff.
    relocate_those_below(ensemble, kLogDensity, median_log_density(ensemble));
    ensemble.advance(approach, kStepsOfARound);
  }

  Dynamics dynamics = trial.dynamics;
  dynamics.reference_log_density = median_log_density(ensemble);
  const auto read = [&](Rows rows) { return read_columns(ensemble, rows, trial.chains); };
  return {.seed = seed,
          .positions = read(ensemble.layout().position),
          .gradients = read(ensemble.layout().gradient),
          .log_densities = read({kLogDensity, 1}),
          .frame = present_frame(ensemble, dynamics),
          .dynamics = dynamics};
}

Ensemble started_ensemble(const Trial& trial, const TrialStart& start, Hardware hardware,
                          int chains) {
  Ensemble ensemble(trial.target, trial_options(trial, start.seed, hardware, chains));
  ensemble.backend().apply(Start{});
  write_in_turn(ensemble, ensemble.layout().position, start.positions);
  if (trial.evaluates) {
    ensemble.evaluate();
  } else {
    write_in_turn(ensemble, ensemble.layout().gradient, start.gradients);
    write_in_turn(ensemble, {kLogDensity, 1}, start.log_densities);
  }
  if (trial.preconditioner != PreconditionerKind::kNone) {
    const Eigen::ArrayXXd entries =
        made_up_preconditioner(trial.preconditioner, ensemble.dimension());
    ensemble.backend().share(Shared::kPreconditioner,
                             {entries.data(), entries.data() + entries.size()});
  }
  if (trial.preconditioner == PreconditionerKind::kLowRank) {
    ensemble.backend().share(Shared::kDirections, made_up_directions(ensemble.dimension()));
  }
  return ensemble;
}

TrialOutcome run_trial(const Trial& trial, const TrialStart& start, const Hardware& hardware) {
  Ensemble ensemble = started_ensemble(trial, start, hardware, trial.chains);
  Recorder recorder(ensemble, start.frame, Histograms::kOn);
  recorder.advance(start.dynamics, kStepsOfALaunch);
  recorder.advance(start.dynamics, ensemble.steps_to_end_of_move(start.dynamics, kStepsOfALaunch));
  const WeightedSums sums = recorder.sums();
  return {quantities_of_chains(ensemble, start.dynamics),
          relative_to_largest("pooled moments", sums.all, 0), histogram_columns(ensemble)};
}

}  // namespace mchmc::detail
