#include "host/ensemble/statistics.hpp"

#include <algorithm>

namespace mchmc::detail {

int count_chains(Ensemble& ensemble, const Filter& filter) {
  const Product one;
  return static_cast<int>(ensemble.backend().sum({&one, 1}, filter)[0]);
}

Eigen::ArrayXd sum_rows(Ensemble& ensemble, Rows rows, const Filter& filter) {
  const auto row_alone = [&](int i) { return Product{{rows[i]}}; };
  return sum_each(ensemble, rows.count, row_alone, filter);
}

Eigen::ArrayXXd read_columns(Ensemble& ensemble, Rows rows, int count) {
  return Eigen::ArrayXXd::Map(ensemble.read(rows, count).data(), rows.count, count);
}

Eigen::ArrayXd sum_listed_rows(Ensemble& ensemble, const std::vector<int>& rows,
                               const Filter& filter) {
  const auto row_alone = [&](int i) { return Product{{rows[i]}}; };
  return sum_each(ensemble, static_cast<int>(rows.size()), row_alone, filter);
}

Eigen::ArrayXXd read_listed_rows(Ensemble& ensemble, const std::vector<int>& rows, int count,
                                 int first_chain) {
  const std::vector<double> values =
      ensemble.backend().read(rows, numbers_from(first_chain, count));
  return Eigen::ArrayXXd::Map(values.data(), std::ssize(rows), count);
}

std::vector<double> sample_row(Ensemble& ensemble, int row) {
  return ensemble.read({row, 1}, std::min(ensemble.chains(), kSampledChains));
}

double quantile(std::vector<double> values, double share) {
  std::erase_if(values, [](double value) { return !std::isfinite(value); });
  if (values.empty()) {
    return NAN;
  }
  const auto place = values.begin() + std::lround(share * static_cast<double>(values.size() - 1));
  std::nth_element(values.begin(), place, values.end());
  return *place;
}

double quantile(const Eigen::ArrayXd& values, double share) {
  return quantile(std::vector<double>(values.begin(), values.end()), share);
}

double capped_mean(const std::vector<double>& values, double cap) {
  double total = 0;
  for (const double value : values) {
    total += value < cap ? value : cap;
  }
  return total / static_cast<double>(values.size());
}

double median_log_density(Ensemble& ensemble) {
  return quantile(sample_row(ensemble, kLogDensity), 0.5);
}

Eigen::ArrayXXd sample_tallies(Ensemble& ensemble) {
  return read_columns(ensemble, {0, kStepRowCount}, std::min(ensemble.chains(), kSampledChains));
}

void PooledSpread::add(Ensemble& ensemble, const Filter& filter) {
  const int count = count_chains(ensemble, filter);
  if (count_ == 0) {
    shift_ = sum_rows(ensemble, rows_, filter) / std::max(count, 1);
    first_ = Eigen::ArrayXd::Zero(rows_.count);
    second_ = Eigen::ArrayXd::Zero(rows_.count);
  }
  const auto power = [&](int index) {
    const Factor offset = {rows_[index % rows_.count], shift_[index % rows_.count]};
    return Product{offset, index < rows_.count ? Factor{} : offset};
  };
  const Eigen::ArrayXd sums = sum_each(ensemble, 2 * rows_.count, power, filter);
  count_ += count;
  first_ += sums.head(rows_.count);
  second_ += sums.tail(rows_.count);
}

void PooledSpread::archive(Archive& archive) {
  archive("count", count_);
  archive("shift", shift_);
  archive("first", first_);
  archive("second", second_);
}

void require_a_sound_move(const Tallies& tallies) {
  if (tallies[kFailedMoves] > 0 && tallies[kSoundMoves] == 0) {
    throw NoSoundMove();
  }
}

Tallies peek_at_tallies(Ensemble& ensemble) {
  Tallies tallies{sum_rows(ensemble, kTallyRows)};
  ensemble.note_failed_share(tallies.share_of(kFailedMoves));
  return tallies;
}

Tallies take_tallies(Ensemble& ensemble) {
  Tallies tallies = peek_at_tallies(ensemble);
  ensemble.backend().apply(Clear{kTallyRows});
  return tallies;
}

}  // namespace mchmc::detail
