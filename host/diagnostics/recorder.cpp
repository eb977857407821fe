#include "mchmc/host/diagnostics/recorder.hpp"

#include "mchmc/host/ensemble/statistics.hpp"

namespace mchmc::detail {
namespace {

std::int64_t next_multiple(std::int64_t value, std::int64_t unit) {
  return (value / unit + 1) * unit;
}

void share(Ensemble& ensemble, Shared array, const Eigen::ArrayXd& values) {
  ensemble.backend().share(array, {values.data(), values.data() + values.size()});
}

}  // namespace

Recorder::Recorder(Ensemble& ensemble, Histograms histograms)
    : ensemble_(ensemble), fills_histograms_(histograms == Histograms::kOn) {}

Recorder::Recorder(Ensemble& ensemble, Frame frame, Histograms histograms)
    : Recorder(ensemble, histograms) {
  frame_ = std::move(frame);
  // Kernels must subtract exactly what the host adds back.
  if (ensemble.precision() == Precision::kFloat) {
    frame_.centre = frame_.centre.cast<float>().cast<double>();
  }
  frame_.centre = frame_.centre.isFinite().select(frame_.centre, 0);
  frame_.scale = (frame_.scale > 0 && frame_.scale.isFinite()).select(frame_.scale, 1);
  share_frame();

  const Layout& layout = ensemble.layout();
  for (const Rows rows : {layout.sums.all, layout.totals.all, layout.surveyed.all}) {
    ensemble.backend().apply(Clear{rows});
  }
  if (fills_histograms_) {
    ensemble.backend().set_histograms({});
  }
  if (cuts_chains()) {
    const int least_stretches = (kLeastBatches + ensemble.chains() - 1) / ensemble.chains();
    cuts_.assign(2 * least_stretches + 1,
                 Eigen::ArrayXXd::Zero(layout.totals.all.count, ensemble.chains()));
  }
}

void Recorder::advance(const Dynamics& dynamics, std::int64_t steps) {
  if (stretch_steps_ == 0) {
    stretch_steps_ = std::llround(std::ceil(1.5 * dynamics.steps_per_move()));
    moves_before_ = ensemble_.moves(dynamics);
  }
  for (const std::int64_t end = steps_ + steps; steps_ < end;) {
    const std::int64_t stop =
        std::min({end, next_multiple(steps_, kStepsPerFold),
                  cuts_chains() ? next_multiple(steps_, stretch_steps_) : end});
    ensemble_.advance(dynamics, stop - steps_, recording(dynamics));
    steps_ = stop;
    if (steps_ % kStepsPerFold == 0) {
      ensemble_.backend().apply(Fold{});
    }
    if (cuts_chains() && steps_ % stretch_steps_ == 0) {
      end_stretch();
    }
  }
}

void Recorder::share_frame() {
  share(ensemble_, Shared::kCentre, frame_.centre);
  share(ensemble_, Shared::kInverseScale, frame_.scale.inverse());
}

Recording Recorder::recording(const Dynamics& dynamics) const {
  constexpr double kMostMovesPerLength = 64;
  const double moves = dynamics.decoherence_length / dynamics.step_size / dynamics.steps_per_move();
  return {.is_on = true,
          .is_surveyed = true,
          .fills_histograms = fills_histograms_,
          .moves_per_length = static_cast<int>(std::fmin(moves, kMostMovesPerLength)),
          .chains = ensemble_.chains(),
          .moves_before = moves_before_};
}

void Recorder::archive(Archive& archive) {
  archive("frame", frame_);
  archive("steps", steps_);
  archive("moves_before", moves_before_);
  archive("cuts", cuts_);
  archive("stretch_steps", stretch_steps_);
  const int reported = ensemble_.layout().reported.count;
  archive.require(frame_.centre.size() == reported && frame_.scale.size() == reported);
  if (archive.is_loading()) {
    share_frame();
  }
  if (!fills_histograms_) {
    return;
  }

  std::vector<double> counts;
  if (!archive.is_loading()) {
    const std::vector<Count> whole = ensemble_.backend().histograms();
    counts.assign(whole.begin(), whole.end());
  }
  archive("histograms", counts);
  if (archive.is_loading()) {
    archive.require(std::ssize(counts) == std::int64_t{reported} * kBins);
    ensemble_.backend().set_histograms(std::vector<Count>(counts.begin(), counts.end()));
  }
}

WeightedSums Recorder::sums() {
  ensemble_.backend().apply(Fold{});
  return {sum_rows(ensemble_, ensemble_.layout().totals.all)};
}

Eigen::ArrayXXd Recorder::sums_of_each_chain() {
  return read_columns(ensemble_, ensemble_.layout().totals.all, ensemble_.chains()) +
         read_columns(ensemble_, ensemble_.layout().sums.all, ensemble_.chains());
}

void Recorder::end_stretch() {
  const auto stretches = static_cast<std::size_t>(steps_ / stretch_steps_);
  cuts_[stretches] = sums_of_each_chain();
  if (stretches + 1 == cuts_.size()) {
    for (std::size_t cut = 1; 2 * cut <= stretches; ++cut) {
      cuts_[cut] = cuts_[2 * cut];
    }
    stretch_steps_ *= 2;
  }
}

Eigen::ArrayXd Recorder::kurtosis() {
  const Eigen::ArrayXd sums = sum_rows(ensemble_, ensemble_.layout().surveyed.all);
  const Eigen::Index count = frame_.centre.size();
  Eigen::ArrayXd result(count);
  for (Eigen::Index i = 0; i < count; ++i) {
    const auto moment = [&](int power) { return sums[1 + (power - 1) * count + i] / sums[0]; };
    const double mean = moment(1);
    const double fourth =
        moment(4) - 4 * mean * moment(3) + square(mean) * (6 * moment(2) - 3 * square(mean));
    // Only two equal spikes have a kurtosis of 1, and their variance has no error to speak of.
    result[i] = fourth / square(moment(2) - square(mean));
    result[i] = result[i] > 1.01 ? result[i] : NAN;
  }
  return result;
}

Estimates Recorder::estimates() {
  if (!cuts_chains()) {
    const WeightedSums total = sums();
    const Scatter chains(ensemble_);
    return {total, frame_.centre, kurtosis(), chains, chains};
  }

  // A last stretch of under half the length joins the one before.
  const Eigen::ArrayXXd now = sums_of_each_chain();
  const std::int64_t stretches =
      std::max<std::int64_t>(1, (steps_ + stretch_steps_ / 2) / stretch_steps_);
  Scatter batches(static_cast<int>(frame_.centre.size()));
  Scatter halves = batches;
  for (std::int64_t cut = 1; cut <= stretches; ++cut) {
    batches.add((cut < stretches ? cuts_[cut] : now) - cuts_[cut - 1]);
  }
  if (stretches > 1) {
    halves.add(cuts_[stretches / 2]);
  }
  halves.add(now - cuts_[stretches / 2]);
  return {{now.rowwise().sum()}, frame_.centre, kurtosis(), batches, halves};
}

}  // namespace mchmc::detail
