#include "host/run/generator.hpp"

#include <algorithm>
#include <atomic>

#include <mchmc/errors.hpp>

namespace mchmc::detail {

Generator::Generator(const Plan& plan)
    : generated_(plan.definition().generated),
      dimension_(plan.definition().dimension),
      seed_(plan.sampler.seed),
      threads_(std::max(1, plan.hardware.threads)) {
  if (count() > 0) {
    interpreter_.emplace(plan.target().density, plan.hardware);
  }
}

int Generator::points_at_once() const {
  constexpr int kNumbersAtOnce = 1 << 19;
  constexpr int kWidestPack = 8;
  return std::max(1, kNumbersAtOnce / (dimension_ + count()) / kWidestPack) * kWidestPack;
}

double Generator::bytes() const {
  const HostProgram& program = generated_.program;
  const double of_a_point = 1.0 * dimension_ + count();
  const double of_a_lane = of_a_point + program.key_count + program.workspace;
  return sizeof(double) * (of_a_point * points_at_once() +
                           of_a_lane * std::min(threads_ * lanes(), points_at_once()));
}

std::vector<double> Generator::values_from(const std::vector<double>& outputs,
                                           const Occasion& occasion) const {
  try {
    if (!std::atomic_ref(has_given_up_).load()) {
      return generated_.function(outputs, occasion);
    }
  } catch (const std::exception& error) {
    const bool is_of_this_point = dynamic_cast<const InputError*>(&error) != nullptr;
#pragma omp critical(generator_failure)
    if (!is_of_this_point || failure_.empty()) {
      failure_ = error.what();
    }
    if (!is_of_this_point) {
      std::atomic_ref(has_given_up_).store(true);
    }
  }
  return generated_.without_function(outputs);
}

void Generator::generate(std::span<const ChainPoint> points, PackRunner& runner,
                         double* values) const {
  const auto occasion_of = [&](const ChainPoint& point) {
    return Occasion{seed_, point.chain, point.step};
  };
  for (int lane = 0; lane < lanes(); ++lane) {
    const ChainPoint& point = points[lane % points.size()];
    const std::vector<double> inputs = generated_.inputs_at(point.coordinates, occasion_of(point));
    runner.inputs().row(lane) = Eigen::ArrayXd::Map(inputs.data(), std::ssize(inputs));
  }
  const Eigen::Map<const Eigen::ArrayXXd> by_lanes = runner.run();
  for (int lane = 0; lane < std::ssize(points); ++lane) {
    auto column = Eigen::ArrayXd::Map(values + std::size_t{1} * lane * count(), count());
    if (generated_.function) {
      const std::vector<double> own(by_lanes.row(lane).begin(), by_lanes.row(lane).end());
      std::ranges::copy(values_from(own, occasion_of(points[lane])), column.data());
    } else {
      column = by_lanes.row(lane);
    }
  }
}

Eigen::ArrayXXd Generator::values_at(const std::vector<ChainPoint>& points) const {
  constexpr double kLeastNumbersForThreads = 1e4;
  const HostProgram& program = generated_.program;
  const auto point_count = static_cast<int>(points.size());
  const double numbers = (1.0 * count() + program.workspace) * point_count;
  const bool is_shared_out = numbers > kLeastNumbersForThreads || generated_.function;
  Eigen::ArrayXXd values(count(), point_count);
#pragma omp parallel num_threads(threads_) if (is_shared_out)
  {
    PackRunner runner(interpreter_.value(), program, dimension_ + program.key_count);
#pragma omp for schedule(guided)
    for (int first = 0; first < point_count; first += lanes()) {
      generate(std::span(points).subspan(first, std::min(lanes(), point_count - first)), runner,
               values.col(first).data());
    }
  }
  return values;
}

std::vector<double> present_coordinates(Ensemble& ensemble, const std::vector<int>& chains) {
  Eigen::ArrayXXd points = ensemble.present_points(chains);
  if (const std::optional<CentringMap>& centring = ensemble.centring()) {
    points = centring->to_written(std::move(points));
  }
  return {points.data(), points.data() + points.size()};
}

}  // namespace mchmc::detail
