#include "host/tuning/autocorrelation.hpp"

#include <algorithm>
#include <numeric>

namespace mchmc::detail {
namespace {

constexpr int kTracedChains = 32;
constexpr int kTracedCoordinates = 128;
/// The correlations of an antithetic series can sum to nothing, and that estimate is all noise.
constexpr double kLeastAutocorrelationTime = 0.25;

}  // namespace

double autocorrelation_time(const Eigen::ArrayXXd& series) {
  const Eigen::Index length = series.rows();
  const Eigen::ArrayXXd centred = series - series.mean();
  const double squares = centred.square().sum();
  if (!(squares > 0)) {
    return NAN;
  }
  const auto correlation = [&](Eigen::Index lag) {
    return (centred.topRows(length - lag) * centred.bottomRows(length - lag)).sum() / squares;
  };

  // τ = −1 + 2·Σ (ρ₂ₖ + ρ₂ₖ₊₁). The pairs are kept from rising, and end when one is not positive.
  double time = -1;
  double last_pair = 2;
  for (Eigen::Index lag = 0; lag + 1 < length; lag += 2) {
    last_pair = std::min(last_pair, correlation(lag) + correlation(lag + 1));
    if (last_pair <= 0) {
      break;
    }
    time += 2 * last_pair;
  }
  return std::max(time, kLeastAutocorrelationTime);
}

Traces::Traces(const Ensemble& ensemble, int capacity)
    : rows_(std::min(ensemble.target_dimension(), kTracedCoordinates)),
      chains_(std::min(ensemble.chains(), kTracedChains)),
      series_(rows_.size(), Eigen::ArrayXXd::Zero(capacity, std::ssize(chains_))) {
  // The traced coordinates are evenly spread. They include the first and the last, where models
  // keep their global parameters.
  const std::size_t last = ensemble.target_dimension() - 1;
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    const std::size_t coordinate = i * last / std::max<std::size_t>(rows_.size() - 1, 1);
    rows_[i] = ensemble.layout().position[static_cast<int>(coordinate)];
  }
  std::iota(chains_.begin(), chains_.end(), 0);
}

void Traces::record(Ensemble& ensemble) {
  const std::vector<double> values = ensemble.backend().read(rows_, chains_);
  auto value = values.begin();
  for (const int chain : chains_) {
    for (Eigen::ArrayXXd& series : series_) {
      series(length_, chain) = *value;
      ++value;
    }
  }
  ++length_;
}

void Traces::thin() {
  length_ /= 2;
  for (Eigen::ArrayXXd& series : series_) {
    for (int record = 0; record < length_; ++record) {
      series.row(record) = series.row(2 * record + 1);
    }
  }
}

Eigen::ArrayXd Traces::autocorrelation_times() const {
  std::vector<double> times;
  for (const Eigen::ArrayXXd& series : series_) {
    const double time = autocorrelation_time(series.topRows(length_));
    if (std::isfinite(time)) {
      times.push_back(time);
    }
  }
  return Eigen::ArrayXd::Map(times.data(), static_cast<Eigen::Index>(times.size()));
}

void Traces::archive(Archive& archive) {
  archive("series", series_);
  archive("length", length_);
}

}  // namespace mchmc::detail
