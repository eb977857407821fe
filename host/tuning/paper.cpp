#include <algorithm>
#include <utility>

#include "host/ensemble/statistics.hpp"
#include "host/tuning/autocorrelation.hpp"
#include "host/tuning/stages.hpp"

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
  const Eigen::ArrayXXd tallies = sample_tallies(ensemble);
  const auto steps = tallies.row(kSoundSteps);
  const Eigen::ArrayXd means = tallies.row(kEnergySum) / steps;
  const double centre = quantile({means.begin(), means.end()}, 0.5);
  const Eigen::ArrayXd variances =
      (tallies.row(kEnergySquares) / steps).transpose() - 2 * centre * means + square(centre);
  const std::vector<double> values(variances.begin(), variances.end());
  return capped_mean(values, 100 * quantile(values, 0.5));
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
    if (ensemble_.steps() < piece_end_) {
      ensemble_.advance(dynamics(),
                        ensemble_.one_launch(dynamics(), piece_end_ - ensemble_.steps()));
      return true;
    }
    if (!rounds_left_) {
      begin();
    } else if (stride_ > 0) {
      return trace();
    } else {
      take_snapshot();
    }
    if (snapshots_left_ == 0 && !open_round()) {
      return begin_trace();
    }
    piece_end_ += (round_end_ - piece_end_) / snapshots_left_;
    return true;
  }

  void archive(Archive& archive) override {
    archive("rounds_left", rounds_left_);
    archive("rounds_end", rounds_end_);
    archive("round_end", round_end_);
    archive("piece_end", piece_end_);
    archive("snapshots_left", snapshots_left_);
    archive("positions", positions_);
    archive("log_density", log_density_);
    archive("last_level", last_level_);
    archive("stride", stride_);
    archive("traces", traces_);
  }

 private:
  const Dynamics& dynamics() const { return tuner_.dynamics(); }

  bool tunes_length() const {
    return !request_.decoherence_length && dynamics().sampler != Sampler::kEsh;
  }

  /// Steps that are given go into at least four rounds, and a third of them into the trace.
  void begin() {
    if (!tuner_.is_taken_up) {
      tuner_.set_step_size(kFirstStepSize / tuner_.speed());
      tuner_.set_length(std::sqrt(ensemble_.dimension()) / tuner_.speed());
    }
    piece_end_ = ensemble_.steps();
    std::int64_t steps = kMostRounds * kStepsPerRound;
    if (request_.steps) {
      steps = last_step_ - piece_end_;
      steps -= tunes_length() ? steps / 3 : 0;
    }
    rounds_left_ = std::max<std::int64_t>(4, steps / kStepsPerRound);
    rounds_end_ = piece_end_ + steps;
  }

  /// Returns false if there are to be no more.
  bool open_round() {
    const std::int64_t left = rounds_end_ - ensemble_.steps();
    if (left <= 0 || (tuner_.result.settled && !request_.steps)) {
      return false;
    }
    const std::int64_t steps = (left + *rounds_left_ - 1) / *rounds_left_;
    --*rounds_left_;
    round_end_ = ensemble_.steps() + steps;
    snapshots_left_ = std::min<std::int64_t>(kSnapshotsPerRound, steps);
    positions_ = PooledSpread(ensemble_.layout().position);
    log_density_ = PooledSpread({kLogDensity, 1});
    tuner_.renew_reference();
    return true;
  }

  void take_snapshot() {
    positions_.add(ensemble_);
    log_density_.add(ensemble_);
    if (--snapshots_left_ == 0) {
      close_round();
    }
  }

  /// Sets ε and L. The tuning has settled when they and ln p have stopped moving.
  void close_round() {
    const double factor = step_size_factor();
    tuner_.set_step_size(dynamics().step_size * factor);
    tuner_.set_length(std::sqrt(positions_.variance().sum()) / tuner_.speed());
    tuner_.note_milestone(median_log_density(ensemble_));

    // At equilibrium ln p has an sd of about √(d/2), and one round of one chain measures its mean
    // to some part of that.
    const double level = log_density_.mean()[0];
    const double gain = level - std::exchange(last_level_, level);
    const double tolerance = 0.1 + 0.5 / std::sqrt(ensemble_.chains());
    tuner_.result.settled = abs(gain) < tolerance * std::sqrt(ensemble_.dimension()) &&
                            abs(log(factor)) < tolerance / 2;
  }

  /// Var E grows as ε to twice the integrator's order. Failed steps have no energy: they cut ε only
  /// when they are common, since beside a wall some fail at any ε.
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
    const double exponent = 0.5 / dynamics().integrator.order;
    return std::clamp(std::pow(wanted / std::max(variance, kSmallest<double>), exponent), 0.1, 4.0);
  }

  /// Returns false if there is to be none.
  bool begin_trace() {
    const std::int64_t given = request_.steps ? last_step_ - ensemble_.steps() : 0;
    if (!tunes_length() || (request_.steps && given == 0)) {
      return false;
    }
    stride_ = 1 + given / (kRecordsPerTrace + 1);
    piece_end_ += stride_ + given % stride_;
    return true;
  }

  /// Records the chains, and says whether to go on. In the end L = 0.4·ε/mean(ESS per step).
  bool trace() {
    traces_.record(ensemble_);
    if (request_.steps ? ensemble_.steps() == last_step_ : traces_.length() == kRecordsPerTrace) {
      const Eigen::ArrayXd times =
          traces_.length() < 10 ? Eigen::ArrayXd() : traces_.autocorrelation_times();
      if (times.size() == 0) {
        return false;
      }
      const double time = 1 / times.inverse().mean();
      if (request_.steps || stride_ == kLongestStride ||
          kAutocorrelationsTraced * time <= kRecordsPerTrace) {
        tuner_.set_length(kLengthPerAutocorrelation * dynamics().step_size *
                          static_cast<double>(stride_) * time);
        return false;
      }
      traces_.thin();
      stride_ *= 2;
    }
    piece_end_ += stride_;
    return true;
  }

  Tuner& tuner_;
  Ensemble& ensemble_;
  const TuningRequest& request_;
  std::int64_t last_step_;
  std::optional<std::int64_t> rounds_left_;  // unknown before the start
  // Steps of the ensemble. A piece ends with a snapshot, or with a record of the trace.
  std::int64_t rounds_end_ = 0;
  std::int64_t round_end_ = 0;
  std::int64_t piece_end_ = 0;
  std::int64_t snapshots_left_ = 0;
  PooledSpread positions_;
  PooledSpread log_density_;
  double last_level_ = NAN;
  std::int64_t stride_ = 0;  // between records; 0 until the rounds are over
  Traces traces_;
};

}  // namespace

std::unique_ptr<Resumable> make_paper_tuning(Tuner& tuner, std::int64_t last_step) {
  return std::make_unique<PaperTuning>(tuner, last_step);
}

}  // namespace mchmc::detail
