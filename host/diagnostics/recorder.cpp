#include "host/diagnostics/recorder.hpp"

#include "host/ensemble/statistics.hpp"

namespace mchmc::detail {
namespace {

/// The first stretches last so many average moves, as the longest trajectory of mams does.
constexpr double kMovesOfAFirstStretch = 1.5;

/// The largest of some hundred errors from so many batches is too large by about a sixth.
constexpr int kLeastFineBatches = 128;

std::int64_t next_multiple(std::int64_t value, std::int64_t unit) {
  return (value / unit + 1) * unit;
}

void share(Ensemble& ensemble, Shared array, const Eigen::ArrayXd& values) {
  ensemble.backend().share(array, {values.data(), values.data() + values.size()});
}

Scatter scatter_of(const std::vector<Eigen::ArrayXXd>& parts, Eigen::Index values) {
  Scatter scatter(static_cast<int>(values));
  for (const Eigen::ArrayXXd& part : parts) {
    scatter.add(part);
  }
  return scatter;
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
  frame_.make_usable();
  if (!ensemble.watches_all()) {
    all_centres_.setZero(ensemble.layout().reported.count);
  }
  share_frame();

  const Layout& layout = ensemble.layout();
  for (const Rows rows :
       {layout.sums.all, layout.totals.all, layout.thinned_sums.all, layout.weight_above}) {
    ensemble.backend().apply(Clear{rows});
  }
  if (fills_histograms_) {
    ensemble.backend().set_histograms({});
  }
  if (cuts_chains()) {
    make_cuts(kLeastBatches);
  }
}

void Recorder::make_cuts(int least_batches) {
  const int least_stretches = (least_batches + ensemble_.chains() - 1) / ensemble_.chains();
  const int sums = PowerSumRows<2>::count_for(ensemble_.layout().sizes.watched);
  cuts_.assign(2 * least_stretches + 1, Eigen::ArrayXXd::Zero(sums, ensemble_.chains()));
}

void Recorder::cut_finely() {
  if (!cuts_chains() && ensemble_.chains() < kLeastFineBatches && ensemble_.groups() == 0) {
    make_cuts(kLeastFineBatches);
  }
}

void Recorder::centre_unwatched(const Dynamics& dynamics) {
  if (ensemble_.watches_all()) {
    return;
  }
  all_centres_ = sum_rows(ensemble_, ensemble_.report(dynamics)) / ensemble_.chains();
  if (ensemble_.precision() == Precision::kFloat) {
    all_centres_ = all_centres_.cast<float>().cast<double>();
  }
  all_centres_ = all_centres_.isFinite().select(all_centres_, 0);
  share_frame();
}

void Recorder::advance(const Dynamics& dynamics, std::int64_t steps) {
  if (stretch_steps_ == 0) {
    stretch_steps_ = std::llround(std::ceil(kMovesOfAFirstStretch * dynamics.steps_per_move()));
    moves_before_ = ensemble_.moves(dynamics);
  }
  const std::int64_t end = steps_ + steps;
  while (steps_ < end) {
    std::int64_t stop = std::min(end, next_multiple(steps_, kStepsPerFold));
    if (!cuts_.empty()) {
      stop = std::min(stop, next_multiple(steps_, stretch_steps_));
    }
    ensemble_.advance(dynamics, stop - steps_, recording(dynamics));
    steps_ = stop;
    if (steps_ % kStepsPerFold == 0) {
      ensemble_.backend().apply(Fold{});
    }
    if (!cuts_.empty() && steps_ % stretch_steps_ == 0) {
      end_stretch();
      if (fills_histograms_) {
        earlier_examples_ = examples(dynamics);
      }
    }
  }
}

void Recorder::share_frame() {
  if (!ensemble_.watches_all()) {
    all_centres_(ensemble_.watched()) = frame_.centre;
  }
  Eigen::ArrayXd inverse_scales = Eigen::ArrayXd::Ones(ensemble_.layout().reported.count);
  inverse_scales(ensemble_.watched()) = frame_.scale.inverse();
  share(ensemble_, Shared::kCentre, ensemble_.watches_all() ? frame_.centre : all_centres_);
  share(ensemble_, Shared::kInverseScale, inverse_scales);
}

Recording Recorder::recording(const Dynamics& dynamics) const {
  constexpr double kMostMovesPerLength = 64;
  const double moves = dynamics.decoherence_length / dynamics.step_size / dynamics.steps_per_move();
  return {.is_on = true,
          .takes_thinned_points = true,
          .fills_histograms = fills_histograms_,
          .moves_per_length = static_cast<int>(std::fmin(moves, kMostMovesPerLength)),
          .chains = ensemble_.chains(),
          .moves_before = moves_before_};
}

WeightedSums Recorder::sums() {
  ensemble_.backend().apply(Fold{});
  return {sum_listed_rows(ensemble_, ensemble_.watched_rows(ensemble_.layout().totals))};
}

Moments Recorder::moments_of_all(const Dynamics& dynamics) {
  const Layout& layout = ensemble_.layout();
  const WeightedSums all = {sum_rows(ensemble_, layout.totals.all) +
                            sum_rows(ensemble_, layout.sums.all)};
  if (all.all[0] > 0) {
    return all.moments(all_centres_);
  }
  PooledSpread present(ensemble_.report(dynamics));
  present.add(ensemble_);
  return {present.mean(), present.variance()};
}

Eigen::ArrayXXd Recorder::sums_of_each_chain() {
  const Layout& layout = ensemble_.layout();
  return read_listed_rows(ensemble_, ensemble_.watched_rows(layout.totals), ensemble_.chains()) +
         read_listed_rows(ensemble_, ensemble_.watched_rows(layout.sums), ensemble_.chains());
}

void Recorder::end_stretch() {
  const auto stretches = static_cast<std::size_t>(steps_ / stretch_steps_);
  cuts_[stretches] = sums_of_each_chain();
  if (stretches + 1 == cuts_.size()) {
    // Every cut is in use, so the stretches merge in pairs.
    for (std::size_t cut = 1; 2 * cut <= stretches; ++cut) {
      cuts_[cut] = cuts_[2 * cut];
    }
    stretch_steps_ *= 2;
  }
}

Eigen::ArrayXd Recorder::kurtosis() {
  const Eigen::ArrayXd sums = sum_rows(ensemble_, ensemble_.layout().thinned_sums.all);
  const Eigen::Index count = frame_.centre.size();
  Eigen::ArrayXd result(count);
  for (Eigen::Index i = 0; i < count; ++i) {
    const auto moment = [&](int power) { return sums[1 + (power - 1) * count + i] / sums[0]; };
    result[i] = kurtosis_from({moment(1), moment(2), moment(3), moment(4)});
  }
  return result;
}

std::vector<Eigen::ArrayXXd> Recorder::stretches() {
  // A last stretch of under half the length joins the one before.
  const std::int64_t count =
      std::max<std::int64_t>(1, (steps_ + stretch_steps_ / 2) / stretch_steps_);
  std::vector<Eigen::ArrayXXd> sums;
  for (std::int64_t cut = 1; cut <= count; ++cut) {
    sums.emplace_back((cut < count ? cuts_[cut] : sums_of_each_chain()) - cuts_[cut - 1]);
  }
  return sums;
}

Estimates Recorder::estimates() {
  Estimates result = cuts_chains() ? estimates_from_stretches() : estimates_from_chains();
  result.pass_over_rounding(epsilon_of(ensemble_.precision()));
  return result;
}

Estimates Recorder::estimates_from_chains() {
  const WeightedSums total = sums();
  const Scatter chains = ensemble_.groups() > 0 ? scatter_of_groups() : Scatter(ensemble_);
  Estimates estimates = {total, frame_.centre, kurtosis(), chains, chains};
  if (!cuts_.empty() && stretch_steps_ > 0) {
    estimates.refine(total, scatter_of(stretches(), frame_.centre.size()));
  }
  return estimates;
}

Scatter Recorder::scatter_of_groups() {
  const std::vector<int> totals = ensemble_.watched_rows(ensemble_.layout().totals);
  const int at_once = lines_at_once(static_cast<int>(totals.size()));
  Scatter scatter(static_cast<int>(frame_.centre.size()));
  for (int group = 0; group < ensemble_.groups(); ++group) {
    const int end = ensemble_.first_of_group(group + 1);
    Eigen::ArrayXd sums = Eigen::ArrayXd::Zero(std::ssize(totals));
    for (int first = ensemble_.first_of_group(group); first < end; first += at_once) {
      sums += read_listed_rows(ensemble_, totals, std::min(at_once, end - first), first)
                  .rowwise()
                  .sum();
    }
    scatter.add(sums);
  }
  return scatter;
}

Estimates Recorder::estimates_from_stretches() {
  const std::vector<Eigen::ArrayXXd> parts = stretches();
  const Eigen::ArrayXXd now = cuts_[parts.size() - 1] + parts.back();
  const Scatter batches = scatter_of(parts, frame_.centre.size());
  Scatter halves(static_cast<int>(frame_.centre.size()));
  if (parts.size() > 1) {
    halves.add(cuts_[parts.size() / 2]);
  }
  halves.add(now - cuts_[parts.size() / 2]);
  return {{now.rowwise().sum()}, frame_.centre, kurtosis(), batches, halves};
}

Findings Recorder::findings_of(const Filter& filter) {
  const std::vector<int> totals = ensemble_.watched_rows(ensemble_.layout().totals);
  WeightedSums total = {Eigen::ArrayXd::Zero(std::ssize(totals))};
  Scatter groups(static_cast<int>(frame_.centre.size()));
  if (cuts_chains()) {
    const std::vector<double> tested = sample_row(ensemble_, filter.row);
    for (const Eigen::ArrayXXd& part : stretches()) {
      for (int chain = 0; chain < ensemble_.chains(); ++chain) {
        if (filter.keeps(tested[chain])) {
          groups.add(part.col(chain));
          total.all += part.col(chain);
        }
      }
    }
  } else {
    groups = Scatter(ensemble_, filter);
    total.all = sum_listed_rows(ensemble_, totals, filter);
  }
  const Moments moments = total.moments(frame_.centre);
  const Errors errors = groups.errors(total);
  return Findings::of(moments, errors.of_mean.sqrt(), errors.mcse_sd(moments.variance));
}

// Let p be the share of all weight that is above the centre. A chain with the weight W, of which A
// was above, pulls p by A − pW. The squared pulls give Var p, and the ESS is p(1 − p)/Var p.
Eigen::ArrayXd Recorder::ess_of_medians(const Estimates& estimates) {
  if (cuts_chains() || ensemble_.groups() > 0) {
    return estimates.ess_of_mean;
  }
  const Rows above = ensemble_.layout().weight_above;
  const Factor weight = {ensemble_.layout().thinned_sums.weight()};
  const auto products = [&](auto product) { return sum_each(ensemble_, above.count, product); };
  const double total = sum_rows(ensemble_, {weight.row, 1})[0];
  const Eigen::ArrayXd share = sum_rows(ensemble_, above) / total;
  const Eigen::ArrayXd sum_aa = products([&](int i) { return Product{{above[i]}, {above[i]}}; });
  const Eigen::ArrayXd sum_aw = products([&](int i) { return Product{{above[i]}, weight}; });
  const Eigen::ArrayXd sum_ww = products([&](int /*i*/) { return Product{weight, weight}; });
  const Eigen::ArrayXd squared_pulls = sum_aa - 2 * share * sum_aw + share.square() * sum_ww;
  const double chains = ensemble_.chains();
  return share * (1 - share) * square(total) / squared_pulls * (chains - 1) / chains;
}

Eigen::ArrayXXd Recorder::examples(const Dynamics& dynamics) {
  constexpr int kMostNumbers = 1 << 20;  // of all values together
  const std::vector<int> rows = ensemble_.watched_rows(ensemble_.report(dynamics));
  const auto values = static_cast<int>(rows.size());
  const int wanted = std::clamp(kMostNumbers / values, 1, kSampledChains);
  const int chains = std::min(ensemble_.chains(), wanted);
  const Eigen::Index earlier = std::min<Eigen::Index>(earlier_examples_.cols(), wanted - chains);
  Eigen::ArrayXXd points(values, chains + earlier);
  points.leftCols(chains) = read_listed_rows(ensemble_, rows, chains);
  if (earlier > 0) {
    points.rightCols(earlier) = earlier_examples_.leftCols(earlier);
  }
  return points;
}

std::vector<Histogram> Recorder::histograms(const Dynamics& dynamics) {
  const Eigen::ArrayXXd points = examples(dynamics);
  const std::vector<Count> counts = ensemble_.backend().histograms();
  std::vector<Histogram> result;
  for (Eigen::Index i = 0; i < points.rows(); ++i) {
    const auto first = counts.begin() + i * kBins;
    result.push_back({{first, first + kBins},
                      frame_.centre[i],
                      frame_.scale[i],
                      {points.row(i).begin(), points.row(i).end()}});
  }
  return result;
}

}  // namespace mchmc::detail
