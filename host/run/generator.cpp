#include "host/run/generator.hpp"

#include <algorithm>
#include <numeric>

namespace mchmc::detail {

Generator::Generator(const Plan& plan)
    : generated_(plan.definition().generated),
      dimension_(plan.definition().dimension),
      seed_(plan.sampler.seed),
      threads_(std::max(1, plan.hardware.threads)) {}

int Generator::points_at_once() const {
  constexpr int kNumbersAtOnce = 1 << 19;
  return std::max(1, kNumbersAtOnce / (dimension_ + count()));
}

double Generator::bytes() const {
  const HostProgram& program = generated_.program;
  const double of_a_point = 1.0 * dimension_ + count();
  const double of_a_thread = of_a_point + program.key_count + program.workspace;
  return sizeof(double) *
         (of_a_point * points_at_once() + of_a_thread * std::min(threads_, points_at_once()));
}

Eigen::ArrayXXd Generator::values_at(const std::vector<ChainPoint>& points) const {
  constexpr double kLeastNumbersForThreads = 1e4;
  const auto point_count = static_cast<int>(points.size());
  const double numbers = (1.0 * count() + generated_.program.workspace) * point_count;
  Eigen::ArrayXXd values(count(), point_count);
#pragma omp parallel for num_threads(threads_) \
    schedule(guided) if (numbers > kLeastNumbersForThreads)
  for (int i = 0; i < point_count; ++i) {
    const ChainPoint& point = points[i];
    const std::vector<double> column =
        generated_.at(point.coordinates, {seed_, point.chain, point.step});
    values.col(i) = Eigen::ArrayXd::Map(column.data(), count());
  }
  return values;
}

std::vector<double> present_coordinates(Ensemble& ensemble, const std::vector<int>& chains) {
  std::vector<int> rows(ensemble.target_dimension());
  std::iota(rows.begin(), rows.end(), ensemble.present_position().first);
  return ensemble.backend().read(rows, chains);
}

}  // namespace mchmc::detail
