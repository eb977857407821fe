#include "host/studies/runner/numbers.hpp"

#include "host/ensemble/statistics.hpp"

namespace mchmc::detail {

Average average_of(const Eigen::ArrayXd& values) {
  const auto count = static_cast<double>(values.size());
  const double mean = values.mean();
  return {mean, std::sqrt((values - mean).square().sum() / (count - 1) / count)};
}

std::array<double, 3> quartiles_of(const Eigen::ArrayXd& values) {
  const std::vector<double> list(values.begin(), values.end());
  return {quantile(list, 0.25), quantile(list, 0.5), quantile(list, 0.75)};
}

Average fit_exponent(const Points& points) {
  Points logs;
  for (const auto& [x, y] : points) {
    if (x > 0 && y > 0) {
      logs.push_back({std::log(x), std::log(y)});
    }
  }
  if (logs.size() < 2) {
    return {NAN, NAN};
  }
  Eigen::Array2Xd centred = Eigen::Array2Xd::Map(logs[0].data(), 2, std::ssize(logs));
  centred.colwise() -= centred.rowwise().mean().eval();
  const double spread = centred.row(0).square().sum();
  const double slope = (centred.row(0) * centred.row(1)).sum() / spread;
  const double residuals = (centred.row(1) - slope * centred.row(0)).square().sum();
  return {slope, std::sqrt(residuals / static_cast<double>(logs.size() - 2) / spread)};
}

std::vector<double> geometric(double first, double last, int count) {
  std::vector<double> values(count);
  for (int i = 0; i < count; ++i) {
    values[i] = first * std::pow(last / first, i / (count - 1.0));
  }
  return values;
}

}  // namespace mchmc::detail
