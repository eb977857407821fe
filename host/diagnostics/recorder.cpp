#include "mchmc/host/diagnostics/recorder.hpp"

#include <bit>

#include "mchmc/host/ensemble/statistics.hpp"

namespace mchmc::detail {
namespace {

/// The most steps whose sums float should hold before a Fold.
constexpr std::int64_t kStepsPerFold = 1024;

std::int64_t next_multiple(std::int64_t value, std::int64_t unit) {
  return (value / unit + 1) * unit;
}

void share(Ensemble& ensemble, Shared array, const Eigen::ArrayXd& values) {
  ensemble.backend().share(array, {values.data(), values.data() + values.size()});
}

}  // namespace

Recorder::Recorder(Ensemble& ensemble, Frame frame, Histograms histograms)
    : ensemble_(ensemble),
      frame_(std::move(frame)),
      fills_histograms_(histograms == Histograms::kOn) {
  // Kernels must subtract exactly what the host adds back.
  if (ensemble.precision() == Precision::kFloat) {
    frame_.centre = frame_.centre.cast<float>().cast<double>();
  }
  frame_.centre = frame_.centre.isFinite().select(frame_.centre, 0);
  frame_.scale = (frame_.scale > 0 && frame_.scale.isFinite()).select(frame_.scale, 1);
  share(ensemble, Shared::kCentre, frame_.centre);
  share(ensemble, Shared::kInverseScale, frame_.scale.inverse());

  const Layout& layout = ensemble.layout();
  for (const Rows rows : {layout.sums.all, layout.totals.all, layout.surveyed.all}) {
    ensemble.backend().apply(Clear{rows});
  }
  if (fills_histograms_) {
    ensemble.backend().clear_histograms();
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
  }
  for (const std::int64_t end = steps_ + steps; steps_ < end;) {
    // The surveys' spacing may change at each power of four.
    std::int64_t stop = 16;
    while (stop <= steps_) {
      stop *= 4;
    }
    stop = std::min({stop, end, next_multiple(steps_, kStepsPerFold),
                     cuts_chains() ? next_multiple(steps_, stretch_steps_) : end});
    ensemble_.advance(dynamics, stop - steps_, {true, survey_spacing(dynamics), fills_histograms_});
    steps_ = stop;
    if (steps_ % kStepsPerFold == 0) {
      ensemble_.backend().apply(Fold{});
    }
    if (cuts_chains() && steps_ % stretch_steps_ == 0) {
      end_stretch();
    }
  }
}

/// It grows as the root of the moves made, so that surveys get ever cheaper and yet ever more.
int Recorder::survey_spacing(const Dynamics& dynamics) const {
  double steps = 0;
  for (std::int64_t stop = 16; stop <= steps_; stop *= 4) {
    steps = static_cast<double>(stop);
  }
  const double points = steps / dynamics.steps_per_move() * std::min(ensemble_.chains(), 256);
  return static_cast<int>(
      std::bit_floor(std::max(1U, static_cast<unsigned>(std::sqrt(points) / 32))));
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
