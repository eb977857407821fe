#include "host/check/target_checks.hpp"

#include <fmt/format.h>

#include "host/backend/batched.hpp"
#include "host/backend/gpu/cuda_module.hpp"
#include "host/ensemble/start.hpp"
#include "host/ensemble/statistics.hpp"
#include "host/run/planned_start.hpp"

namespace mchmc::detail {
namespace {

constexpr int kPoints = 4;
constexpr int kMostCoordinates = 200;
/// Differences that disagree with each other excuse no more than this share of a slope.
constexpr double kMostScatter = 0.01;

Ensemble ensemble_on(const Plan& plan, Hardware hardware, int chains) {
  hardware.threads = plan.hardware.threads;
  return {plan.target(),
          {.chains = chains, .seed = plan.sampler.seed, .q = 1, .hardware = hardware}};
}

/// The first of the job's starts, a point a column.
Eigen::ArrayXXd test_points(const Plan& plan, const Hardware& hardware) {
  const std::optional<Starts>& starts = plan.inputs->starts;
  Ensemble ensemble = ensemble_on(plan, hardware, starts ? starts->table.rows : kPoints);
  start_as_planned(ensemble, plan);
  return read_columns(ensemble, {ensemble.layout().position.first, ensemble.target_dimension()},
                      std::min(ensemble.chains(), kPoints));
}

double step_of(int pair) {
  return std::pow(0.125, pair + 1);
}

/// ln p after each pair of chains has stepped both ways from the value that all have in a
/// coordinate. They are then put back.
std::vector<double> log_densities_around(Ensemble& probe, int coordinate, double value) {
  const Rows row = {probe.layout().position[coordinate], 1};
  std::vector<double> stepped(probe.chains());
  for (int chain = 0; chain < probe.chains(); ++chain) {
    stepped[chain] = value + (chain % 2 == 0 ? 1 : -1) * step_of(chain / 2);
  }
  probe.backend().write(row, stepped);
  probe.evaluate();
  probe.backend().write(row, std::vector(probe.chains(), value));
  return probe.read({kLogDensity, 1}, probe.chains());
}

double difference_at(const std::vector<double>& values, int pair) {
  return (values[2 * pair] - values[2 * pair + 1]) / (2 * step_of(pair));
}

/// How closely the differences of two steps agree before noise takes over. That noise can be far
/// above the rounding of ln p itself, where digits cancel within the density.
double closest_agreement(const std::vector<double>& values) {
  double closest = HUGE_VAL;
  for (int pair = 1; pair < std::ssize(values) / 2; ++pair) {
    const double gap = abs(difference_at(values, pair) - difference_at(values, pair - 1));
    if (gap > closest) {
      break;
    }
    closest = std::isfinite(gap) ? gap : closest;
  }
  return closest;
}

/// By how many times the differences' own error the slope misses them, at the best of several
/// steps. The probe's chains must all be at the point.
double slope_miss(Ensemble& probe, const Eigen::ArrayXd& point, int coordinate, double slope,
                  double& difference) {
  const double rounding = epsilon_of(probe.precision());
  const std::vector<double> values = log_densities_around(probe, coordinate, point[coordinate]);
  const double scatter = std::min(2 * closest_agreement(values), kMostScatter * abs(slope));
  double least = NAN;
  for (int pair = 0; pair < probe.chains() / 2; ++pair) {
    const double estimate = difference_at(values, pair);
    const double allowed = 100 * std::sqrt(rounding) * (abs(slope) + 1e-2);
    const double noise = 8 * rounding * (abs(values[2 * pair]) + 1) / step_of(pair);
    // A step so short that its noise could hide any error proves nothing.
    const double miss = abs(estimate - slope) / (allowed + noise + scatter);
    if (std::isfinite(miss) && !(miss >= least) &&
        (pair == 0 || noise < 0.01 * abs(slope) + allowed)) {
      least = miss;
      difference = estimate;
    }
  }
  return least;
}

Finding check_gradient(const Plan& plan, const Hardware& hardware, const Eigen::ArrayXXd& points) {
  constexpr int kStepsTried = 8;
  Ensemble centre = ensemble_on(plan, hardware, static_cast<int>(points.cols()));
  start_at(centre, table_of_points(points));
  const Eigen::ArrayXXd slopes = read_columns(centre, centre.layout().gradient, centre.chains());
  Ensemble probe = ensemble_on(plan, hardware, 2 * kStepsTried);
  const auto dimension = static_cast<int>(points.rows());
  const int count = std::min(dimension, kMostCoordinates);
  int unchecked = 0;
  for (int point = 0; point < points.cols(); ++point) {
    start_at(probe, table_of_points(points.col(point)));
    // Each chain has drawn its own hidden coordinates, whose terms would spoil the differences.
    const Rows hidden = {probe.layout().position.first + dimension, probe.dimension() - dimension};
    if (hidden.count > 0) {
      probe.backend().write(hidden, std::vector<double>(hidden.count * probe.chains()));
    }
    for (std::int64_t k = 0; k < count; ++k) {
      const auto i = static_cast<int>(k * (dimension - 1) / std::max(count - 1, 1));
      double difference = NAN;
      const double miss = slope_miss(probe, points.col(point), i, slopes(i, point), difference);
      unchecked += std::isnan(miss) ? 1 : 0;
      if (miss > 1) {
        return {Verdict::kFailed, fmt::format("in coordinate {} at start {}, the gradient is "
                                              "{:.8g} and finite differences give {:.8g}",
                                              i, point, slopes(i, point), difference)};
      }
    }
  }
  if (unchecked > 0) {
    return {
        Verdict::kSkipped,
        fmt::format("{} derivatives have no usable finite difference; try another --init or --seed",
                    unchecked)};
  }
  return {Verdict::kPassed,
          fmt::format("{} of {} coordinates at {} starts", count, dimension, points.cols())};
}

/// ln p, the gradient, the reported values, and the directions after three short steps.
std::vector<Eigen::ArrayXXd> behaviour(const Plan& plan, const Hardware& hardware,
                                       const Eigen::ArrayXXd& points) {
  const auto chains = static_cast<int>(points.cols());
  Ensemble ensemble = ensemble_on(plan, hardware, chains);
  start_at(ensemble, table_of_points(points));
  const Eigen::ArrayXXd gradients = read_columns(ensemble, ensemble.layout().gradient, chains);
  const double step = 0.1 / (1 + gradients.abs().maxCoeff());
  const Dynamics dynamics = {Sampler::kMclmc, kMinimalNorm, 1, step, 10 * step};
  std::vector parts = {read_columns(ensemble, {kLogDensity, 1}, chains), gradients,
                       read_columns(ensemble, ensemble.report(dynamics), chains)};
  ensemble.advance(dynamics, 3);
  parts.push_back(read_columns(ensemble, ensemble.layout().direction, chains));
  return parts;
}

Finding check_gpu(const Plan& plan, Precision precision, Engine engine,
                  const Eigen::ArrayXXd& points) {
  if (plan.target().density.batched) {
    return {Verdict::kSkipped, "a batched density runs on one back end"};
  }
  const Hardware gpu = {.kind = BackendKind::kCuda,
                        .precision = precision,
                        .device = plan.hardware.device,
                        .engine = engine};
  if (plan.hardware.kind != BackendKind::kCuda) {
    return {Verdict::kSkipped,
            cuda_module().obstacle(gpu.device).value_or("the back end is the CPU")};
  }
  if (engine == Engine::kCompiled) {
    HardwareChoice of_run = {gpu};
    choose_engine({}, plan.target(), false, {}, WithoutCompiler::kInterpret, of_run);
    if (!of_run.notes.empty()) {
      return {Verdict::kSkipped, of_run.notes.front()};
    }
  }
  const auto expected = behaviour(plan, {BackendKind::kCpu, precision}, points);
  const auto actual = behaviour(plan, gpu, points);
  Eigen::ArrayXd errors(expected.size());
  for (std::size_t part = 0; part < expected.size(); ++part) {
    const Eigen::ArrayXXd scaled = (actual[part] - expected[part]).abs() /
                                   (1 + expected[part].abs().maxCoeff<Eigen::PropagateNumbers>());
    const auto are_alike =
        actual[part] == expected[part] || (actual[part].isNaN() && expected[part].isNaN());
    errors[static_cast<Eigen::Index>(part)] =
        are_alike.select(0, scaled).maxCoeff<Eigen::PropagateNaN>();
  }
  const double error = errors.maxCoeff<Eigen::PropagateNaN>();
  return {error < tolerance_of(precision) ? Verdict::kPassed : Verdict::kFailed,
          fmt::format("largest relative difference {:.1e}", error)};
}

}  // namespace

void require_planned_device(const Plan& plan) {
  if (plan.hardware.kind == BackendKind::kCuda) {
    ensemble_on(plan, plan.hardware, 1);
  }
}

void check_target(const Plan& plan, GpuKernels kernels, const CheckListener& listener) {
  const bool is_batched = plan.target().density.batched.has_value();
  const Hardware exact =
      is_batched ? plan.hardware : Hardware{BackendKind::kCpu, Precision::kDouble};
  const auto add = [&](const char* what, const Finding& finding) {
    listener(plan.target_name(), what, finding);
  };
  Eigen::ArrayXXd points;
  try {
    points = test_points(plan, exact);
  } catch (const UnwrittenDensity& error) {
    add("gradient", {Verdict::kFailed, error.what()});
    return;
  }
  add("gradient", check_gradient(plan, exact, points));
  const auto on_gpu = [&](Precision precision, Engine engine) {
    return failing_on_errors([&] { return check_gpu(plan, precision, engine, points); });
  };
  add("GPU in float", on_gpu(Precision::kFloat, Engine::kInterpreter));
  add("GPU in double", on_gpu(Precision::kDouble, Engine::kInterpreter));
  const bool runs_on_gpu = plan.hardware.kind == BackendKind::kCuda && !is_batched;
  if (runs_on_gpu && kernels == GpuKernels::kGeneralAndCompiled) {
    add("GPU compiled", on_gpu(Precision::kFloat, Engine::kCompiled));
  }
}

}  // namespace mchmc::detail
