#include "mchmc/host/tuning/paper.hpp"

#include <algorithm>
#include <utility>

#include "mchmc/host/ensemble/statistics.hpp"
#include "mchmc/host/tuning/autocorrelation.hpp"

namespace mchmc::detail {
namespace {

constexpr double kFirstStepSize = 0.5;
constexpr double kEnergyVariancePerDimension = 5e-4;
constexpr double kLengthPerAutocorrelation = 0.4;
constexpr double kAutocorrelationsTraced = 10;

constexpr int kStepsPerRound = 300;
constexpr int kSnapshotsPerRound = 10;
constexpr int kMostRounds = 40;
constexpr int kRecordsPerTrace = 200;
constexpr int kLongestStride = 64;

/// The variance of the energy over all steps and sampled chains, with each chain's measured from
/// where its tallies were cleared. One that is still falling counts for at most 100 typical ones.
double energy_variance(Ensemble& ensemble) {
  const Eigen::ArrayXXd tallies =
      read_columns(ensemble, {0, kScalarRowCount}, std::min(ensemble.chains(), kSampledChains));
  const auto steps = tallies.row(kSoundSteps);
  const Eigen::ArrayXd means = tallies.row(kEnergySum) / steps;
  const double centre = quantile({means.begin(), means.end()}, 0.5);
  const Eigen::ArrayXd variances =
      (tallies.row(kEnergySquares) / steps).transpose() - 2 * centre * means + square(centre);
  const std::vector<double> values(variances.begin(), variances.end());
  return capped_mean(values, 100 * quantile(values, 0.5));
}

class PaperTuner {
 public:
  PaperTuner(Ensemble& ensemble, const TuningRequest& request)
      : ensemble_(ensemble), request_(request), dynamics_(request.dynamics) {
    dynamics_.step_size = request.step_size.value_or(kFirstStepSize);
    dynamics_.decoherence_length =
        request.decoherence_length.value_or(std::sqrt(ensemble.dimension()));
  }

  Tuned tune() {
    const bool tunes_length = !request_.decoherence_length && dynamics_.sampler != Sampler::kEsh;
    bool settled = false;
    if (request_.steps) {
      const std::int64_t traced = tunes_length ? *request_.steps / 3 : 0;
      settled = run_rounds(*request_.steps - traced);
      tune_length(traced);
    } else {
      for (int round = 0; round < kMostRounds && !settled; ++round) {
        settled = run_round(kStepsPerRound);
      }
      tune_length(tunes_length ? std::optional<std::int64_t>() : 0);
    }
    return {.dynamics = dynamics_, .settled = settled, .course = course_};
  }

 private:
  /// Spends exactly these steps, in at least four rounds where they allow.
  bool run_rounds(std::int64_t steps) {
    bool settled = false;
    for (std::int64_t rounds = std::max<std::int64_t>(4, steps / kStepsPerRound); steps > 0;
         --rounds) {
      const auto length = static_cast<int>((steps + rounds - 1) / rounds);
      settled = run_round(length);
      steps -= length;
    }
    return settled;
  }

  /// Runs, sets ε and L, and says whether they and ln p have stopped moving.
  bool run_round(int steps) {
    PooledSpread positions(ensemble_.layout().position);
    PooledSpread log_density({kLogDensity, 1});
    for (int left = std::min(kSnapshotsPerRound, steps); left > 0; --left) {
      ensemble_.advance(dynamics_, steps / left);
      steps -= steps / left;
      positions.add(ensemble_);
      log_density.add(ensemble_);
    }

    const double factor = step_size_factor();
    dynamics_.step_size *= factor;
    const double spread = std::sqrt(positions.variance().sum());
    if (!request_.decoherence_length && spread > 0) {
      dynamics_.decoherence_length = spread;
    }

    course_.push_back({ensemble_.gradients(), median_log_density(ensemble_), dynamics_.step_size,
                       dynamics_.decoherence_length});

    // At equilibrium ln p has an sd of about √(d/2), and one round of one chain measures its mean
    // to some part of that.
    const double gain = log_density.mean()[0] - std::exchange(last_level_, log_density.mean()[0]);
    const double tolerance = 0.1 + 0.5 / std::sqrt(ensemble_.chains());
    return abs(gain) < tolerance * std::sqrt(ensemble_.dimension()) &&
           abs(log(factor)) < tolerance / 2;
  }

  /// Var E grows as ε⁴. Failed steps have no energy: they cut ε only when they are common, since
  /// beside a wall some fail at any ε.
  double step_size_factor() {
    const double variance = energy_variance(ensemble_);
    const Tallies tallies = take_tallies(ensemble_);
    if (request_.step_size) {
      return 1;
    }
    if (tallies.share_of(kFailedMoves) > 0.1 || !std::isfinite(variance)) {
      return 0.5;
    }
    const double wanted = kEnergyVariancePerDimension * ensemble_.dimension();
    return std::clamp(std::pow(wanted / std::max(variance, kSmallest<double>), 0.25), 0.1, 4.0);
  }

  /// L = 0.4·ε/mean(ESS per step), from exactly these steps or else as many as it takes.
  void tune_length(std::optional<std::int64_t> steps) {
    Traces traces(ensemble_, kRecordsPerTrace);
    int stride = 1;
    if (steps) {
      stride += static_cast<int>(*steps / (kRecordsPerTrace + 1));
      ensemble_.advance(dynamics_, static_cast<int>(*steps % stride));
    }
    const std::int64_t records = steps ? *steps / stride : kRecordsPerTrace;
    while (true) {
      while (traces.length() < records) {
        ensemble_.advance(dynamics_, stride);
        traces.record(ensemble_);
      }
      const Eigen::ArrayXd times = records < 10 ? Eigen::ArrayXd() : traces.autocorrelation_times();
      if (times.size() == 0) {
        return;
      }
      const double time = 1 / times.inverse().mean();
      if (steps || stride == kLongestStride || kAutocorrelationsTraced * time <= kRecordsPerTrace) {
        dynamics_.decoherence_length =
            kLengthPerAutocorrelation * dynamics_.step_size * stride * time;
        return;
      }
      traces.thin();
      stride *= 2;
    }
  }

  Ensemble& ensemble_;
  const TuningRequest& request_;
  Dynamics dynamics_;
  std::vector<Milestone> course_;
  double last_level_ = NAN;
};

}  // namespace

Tuned tune_as_in_paper(Ensemble& ensemble, const TuningRequest& request) {
  return PaperTuner(ensemble, request).tune();
}

}  // namespace mchmc::detail
