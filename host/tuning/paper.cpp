// The tuning of Robnik, De Luca, Silverstein and Seljak (JMLR 24, 2023), section 2.6, with its
// statistics pooled over the chains. It has two parts:
// 1. Rounds, each a few hundred steps at one ε. After each, ε is corrected from the variance of the
//    energy (section 2.6.1), and L becomes √(Σ Var xᵢ), from snapshots of the chains during the
//    round.
// 2. The trace, a record of the positions every `stride` steps. Its autocorrelation gives the
//    distance l between effective samples (section 2.6.2, equation 33), and then L = 0.4·l.

#include <algorithm>

#include "host/ensemble/statistics.hpp"
#include "host/tuning/autocorrelation.hpp"
#include "host/tuning/stages.hpp"

namespace mchmc::detail {
namespace {

// These four values are the paper's.
constexpr double kFirstStepSize = 0.5;
constexpr double kEnergyVariancePerDimension = 5e-4;
constexpr double kLengthPerAutocorrelation = 0.4;
constexpr double kAutocorrelationsTraced = 10;

constexpr int kStepsPerRound = 300;
constexpr int kSnapshotsPerRound = 10;
constexpr int kLeastRounds = 4;
constexpr int kMostRounds = 40;
/// Where the steps are given, the trace gets them divided by this.
constexpr int kTraceStepsDivisor = 3;
constexpr int kRecordsPerTrace = 200;
constexpr int kLeastRecords = 10;
constexpr int kLongestStride = 64;

/// The limits of the factor by which one round changes ε.
constexpr double kLeastPaperFactor = 0.1;
constexpr double kLargestPaperFactor = 4;
/// Above this share of failed steps, ε is cut by this factor.
constexpr double kMostFailedInARound = 0.1;
constexpr double kFactorAfterFailures = 0.5;
/// A chain that is still falling towards the mass adds at most so many medians to the energy's
/// variance.
constexpr int kEnergyVarianceCapInMedians = 100;

/// The mean ln p has stopped moving if a round changes it by under tolerance + noise/√chains, in
/// units of √d. At equilibrium ln p has an sd of about √(d/2), and one round of one chain measures
/// its mean to some part of that.
constexpr double kRoundTolerance = 0.1;
constexpr double kRoundNoise = 0.5;
/// The tolerance for ln ε is that divided by this.
constexpr int kStepToleranceDivisor = 2;

/// The variance of the energy over all steps and sampled chains. Each chain's energy is measured
/// from where its tallies were cleared.
double energy_variance(Ensemble& ensemble) {
  const Eigen::ArrayXXd tallies = sample_tallies(ensemble);
  const auto steps = tallies.row(kSoundSteps);
  const Eigen::ArrayXd means = tallies.row(kEnergySum) / steps;
  const double centre = quantile(means, 0.5);
  const Eigen::ArrayXd variances =
      (tallies.row(kEnergySquares) / steps).transpose() - 2 * centre * means + square(centre);
  const std::vector<double> values(variances.begin(), variances.end());
  return capped_mean(values, kEnergyVarianceCapInMedians * quantile(values, 0.5));
}

class PaperTuning final : public Resumable {
 public:
  PaperTuning(Tuner& tuner, std::int64_t last_step)
      : tuner_(tuner),
        ensemble_(tuner.ensemble),
        request_(tuner.request),
        last_step_(last_step),
        positions_(ensemble_.layout().position),
        log_density_({kLogDensity, 1}),
        traces_(ensemble_, kRecordsPerTrace) {}

  bool proceed() override {
    if (ensemble_.steps() < next_reading_) {
      ensemble_.advance(dynamics(),
                        ensemble_.one_launch(dynamics(), next_reading_ - ensemble_.steps()));
      return true;
    }
    if (!rounds_left_) {
      begin();
    } else if (stride_ > 0) {
      return extend_trace();
    } else {
      take_snapshot();
    }
    if (snapshots_left_ == 0) {
      if (are_rounds_over()) {
        return begin_trace();
      }
      open_round();
    }
    next_reading_ += (round_end_ - next_reading_) / snapshots_left_;
    return true;
  }

  void archive(Archive& archive) override {
    archive("rounds_left", rounds_left_);
    archive("rounds_end", rounds_end_);
    archive("round_end", round_end_);
    archive("piece_end", next_reading_);
    archive("snapshots_left", snapshots_left_);
    archive("positions", positions_);
    archive("log_density", log_density_);
    archive("last_level", last_mean_log_density_);
    archive("stride", stride_);
    archive("traces", traces_);
  }

 private:
  const Dynamics& dynamics() const { return tuner_.dynamics(); }

  bool tunes_length() const {
    return !request_.decoherence_length && dynamics().sampler != Sampler::kEsh;
  }

  /// Sets the first ε and L, and shares out the steps between the rounds and the trace.
  void begin() {
    if (!tuner_.is_taken_up) {
      tuner_.set_step_size(kFirstStepSize / tuner_.speed());
      tuner_.set_length(std::sqrt(ensemble_.dimension()) / tuner_.speed());
    }
    next_reading_ = ensemble_.steps();
    std::int64_t steps = kMostRounds * kStepsPerRound;
    if (request_.steps) {
      steps = last_step_ - next_reading_;
      if (tunes_length()) {
        steps -= steps / kTraceStepsDivisor;
      }
    }
    rounds_left_ = std::max<std::int64_t>(kLeastRounds, steps / kStepsPerRound);
    rounds_end_ = next_reading_ + steps;
  }

  /// Steps that are given are all taken, even once the tuning has settled.
  bool are_rounds_over() const {
    return ensemble_.steps() >= rounds_end_ || (tuner_.result.settled && !request_.steps);
  }

  void open_round() {
    const std::int64_t left = rounds_end_ - ensemble_.steps();
    const std::int64_t steps = (left + *rounds_left_ - 1) / *rounds_left_;
    --*rounds_left_;
    round_end_ = ensemble_.steps() + steps;
    snapshots_left_ = std::min<std::int64_t>(kSnapshotsPerRound, steps);
    positions_ = PooledSpread(ensemble_.layout().position);
    log_density_ = PooledSpread({kLogDensity, 1});
    tuner_.renew_reference();
  }

  void take_snapshot() {
    positions_.add(ensemble_);
    log_density_.add(ensemble_);
    --snapshots_left_;
    if (snapshots_left_ == 0) {
      close_round();
    }
  }

  /// Sets ε and L. The tuning has settled when ε and the mean of ln p have stopped moving.
  void close_round() {
    const double factor = take_step_size_factor();
    tuner_.set_step_size(dynamics().step_size * factor);
    tuner_.set_length(std::sqrt(positions_.variance().sum()) / tuner_.speed());
    tuner_.note_milestone(median_log_density(ensemble_));

    const double mean_log_density = log_density_.mean()[0];
    const double gain = mean_log_density - last_mean_log_density_;
    last_mean_log_density_ = mean_log_density;
    const double tolerance = kRoundTolerance + kRoundNoise / std::sqrt(ensemble_.chains());
    tuner_.result.settled = abs(gain) < tolerance * std::sqrt(ensemble_.dimension()) &&
                            abs(log(factor)) < tolerance / kStepToleranceDivisor;
  }

  /// Clears the tallies, and returns the factor for ε that they ask for. Failed steps have no
  /// energy. They cut ε only when they are common, since beside a wall some fail at any ε.
  double take_step_size_factor() {
    const double variance = energy_variance(ensemble_);
    const Tallies tallies = take_tallies(ensemble_);
    if (request_.step_size) {
      return 1;
    }
    if (tallies.share_of(kFailedMoves) > kMostFailedInARound || !std::isfinite(variance)) {
      return kFactorAfterFailures;
    }
    const double wanted = kEnergyVariancePerDimension * ensemble_.dimension();
    // Var E grows as ε to twice the integrator's order, which for leapfrog gives the paper's ¼.
    const double exponent = 0.5 / dynamics().integrator.order;
    const double factor = std::pow(wanted / std::max(variance, kSmallest<double>), exponent);
    return std::clamp(factor, kLeastPaperFactor, kLargestPaperFactor);
  }

  /// Plans the first record. Returns false if L is not tuned, or no step is left for it.
  bool begin_trace() {
    const std::int64_t given = request_.steps ? last_step_ - ensemble_.steps() : 0;
    if (!tunes_length() || (request_.steps && given == 0)) {
      return false;
    }
    stride_ = 1 + given / (kRecordsPerTrace + 1);
    next_reading_ += stride_ + given % stride_;
    return true;
  }

  bool is_trace_full() const {
    return request_.steps ? ensemble_.steps() == last_step_ : traces_.length() == kRecordsPerTrace;
  }

  /// In records: 1/mean(ESS a record). Nothing, if the trace is too short or nothing in it varied.
  std::optional<double> traced_time() const {
    if (traces_.length() < kLeastRecords) {
      return std::nullopt;
    }
    const Eigen::ArrayXd times = traces_.autocorrelation_times();
    if (times.size() == 0) {
      return std::nullopt;
    }
    return 1 / times.inverse().mean();
  }

  /// Records the chains. A full trace sets L, or if it spans too few autocorrelation times goes on
  /// at twice the stride. Returns false if the tuning is over.
  bool extend_trace() {
    traces_.record(ensemble_);
    if (is_trace_full()) {
      const std::optional<double> time = traced_time();
      if (!time) {
        return false;
      }
      const bool is_long_enough = kAutocorrelationsTraced * *time <= kRecordsPerTrace;
      if (request_.steps || stride_ == kLongestStride || is_long_enough) {
        tuner_.set_length(kLengthPerAutocorrelation * dynamics().step_size *
                          static_cast<double>(stride_) * *time);
        return false;
      }
      traces_.thin();
      stride_ *= 2;
    }
    next_reading_ += stride_;
    return true;
  }

  Tuner& tuner_;
  Ensemble& ensemble_;
  const TuningRequest& request_;
  std::int64_t last_step_;
  std::optional<std::int64_t> rounds_left_;  // unknown before the start
  // These three are steps of the ensemble. A reading is a snapshot, or a record of the trace.
  std::int64_t rounds_end_ = 0;
  std::int64_t round_end_ = 0;
  std::int64_t next_reading_ = 0;
  std::int64_t snapshots_left_ = 0;
  PooledSpread positions_;
  PooledSpread log_density_;
  double last_mean_log_density_ = NAN;
  std::int64_t stride_ = 0;  // between records; 0 until the rounds are over
  Traces traces_;
};

}  // namespace

std::unique_ptr<Resumable> make_paper_tuning(Tuner& tuner, std::int64_t last_step) {
  return std::make_unique<PaperTuning>(tuner, last_step);
}

}  // namespace mchmc::detail
