#include "host/run/generator.hpp"

#include <algorithm>
#include <atomic>
#include <numeric>

#include <mchmc/errors.hpp>
#include "host/backend/cpu/cpu_backend.hpp"

namespace mchmc::detail {

Generator::Generator(const Plan& plan)
    : generated_(plan.definition().generated),
      dimension_(plan.definition().dimension),
      seed_(plan.sampler.seed),
      threads_(std::max(1, plan.hardware.threads)) {
  if (count() > 0) {
    const CompiledDensity& density = plan.target().density;
    const InstructionSet set = choose_instruction_set(plan.hardware, density);
    interpreter_ = std::get<CpuDensity<double>>(density.cpu[static_cast<int>(set)]);
    lanes_ = tile_width_of(Precision::kDouble, set);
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
                           of_a_lane * std::min(threads_ * lanes_, points_at_once()));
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

void Generator::generate(std::span<const ChainPoint> points, const Packs& packs,
                         double* values) const {
  const HostProgram& program = generated_.program;
  const auto occasion_of = [&](const ChainPoint& point) {
    return Occasion{seed_, point.chain, point.step};
  };
  for (int lane = 0; lane < lanes_; ++lane) {
    const ChainPoint& point = points[lane % points.size()];
    const std::vector<double> inputs = generated_.inputs_at(point.coordinates, occasion_of(point));
    for (std::size_t i = 0; i < inputs.size(); ++i) {
      packs.inputs.data()[i * lanes_ + lane] = inputs[i];
    }
  }
  // The interpreter's total goes after the outputs, and is not used.
  double* const outputs = packs.outputs.data();
  interpreter_.log_density({0, program.reals.data(), program.integers.data()}, packs.inputs.data(),
                           packs.workspace.data(), outputs,
                           outputs + std::size_t{1} * program.output_count * lanes_);
  const Eigen::Map<const Eigen::ArrayXXd> by_lanes(outputs, lanes_, program.output_count);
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
  // The interpreter's views may point one past an empty array.
  const auto packs_of = [&](std::size_t entries) {
    return ZeroedArray<double>((entries + 1) * lanes_);
  };
  Eigen::ArrayXXd values(count(), point_count);
#pragma omp parallel num_threads(threads_) if (is_shared_out)
  {
    const Packs packs = {packs_of(dimension_ + program.key_count), packs_of(program.workspace),
                         packs_of(program.output_count)};
#pragma omp for schedule(guided)
    for (int first = 0; first < point_count; first += lanes_) {
      generate(std::span(points).subspan(first, std::min(lanes_, point_count - first)), packs,
               values.col(first).data());
    }
  }
  return values;
}

std::vector<double> present_coordinates(Ensemble& ensemble, const std::vector<int>& chains) {
  std::vector<int> rows(ensemble.target_dimension());
  std::iota(rows.begin(), rows.end(), ensemble.present_position().first);
  return ensemble.backend().read(rows, chains);
}

}  // namespace mchmc::detail
