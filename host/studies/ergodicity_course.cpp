#include "host/studies/ergodicity_course.hpp"

#include "host/diagnostics/error_measures.hpp"
#include "host/diagnostics/recorder.hpp"
#include "host/ensemble/statistics.hpp"
#include "host/run/phase.hpp"
#include "host/run/planned_start.hpp"

namespace mchmc::detail {
namespace {

// The discrepancy takes the square of this in time, and a picture is black long before.
constexpr int kMostPoints = 1000;

double discrepancy_from_truth(const Eigen::ArrayXXd& points, const Plan& plan, std::uint64_t seed,
                              std::int64_t step) {
  if (!plan.definition().reports_independent_normals || points.cols() < 2) {
    return NAN;
  }
  Eigen::MatrixXd whitened(points.rows(), points.cols());
  for (Eigen::Index i = 0; i < points.rows(); ++i) {
    const double mean = plan.inputs->truth[i].mean.value_or(0);
    whitened.row(i) =
        (points.row(i) - mean) / sqrt(plan.inputs->truth[i].second_moment - square(mean));
  }
  Eigen::MatrixXd exact(points.rows(), points.cols());
  RandomStream<double>(seed, 0, step, Purpose::kHost)
      .for_each_normal(Solo{}, static_cast<int>(exact.size()),
                       [&](int i, double z) { exact(i) = z; });
  return squared_discrepancy(whitened, exact);
}

}  // namespace

Course follow(const Plan& plan, const Dynamics& dynamics, const std::vector<std::int64_t>& steps,
              std::string_view label, const ProgressListener& listener) {
  Ensemble ensemble(plan.target(), plan.ensemble_options());
  start_as_planned(ensemble, plan);
  const Phase phase(ensemble, label, steps.back(), listener);
  Recorder recorder(ensemble, present_frame(ensemble, dynamics));
  const Eigen::ArrayXd& centre = recorder.frame().centre;
  const WeightedSums at_start = snapshot_sums(ensemble, dynamics, centre);

  Course course;
  for (const std::int64_t step : steps) {
    recorder.advance(dynamics, step - recorder.steps());
    const WeightedSums so_far = {at_start.all + recorder.sums().all};
    const WeightedSums now = snapshot_sums(ensemble, dynamics, centre);
    Eigen::ArrayXXd points = read_columns(ensemble, ensemble.layout().reported,
                                          std::min(ensemble.chains(), kMostPoints));
    course.checkpoints.push_back(
        {.step = step,
         .b2 = b2_error(so_far.moments(centre).second_moment(), plan.inputs->truth),
         .b2_snapshot = b2_error(now.moments(centre).second_moment(), plan.inputs->truth),
         .mmd2 = NAN,
         .points = std::move(points)});
  }
  course.seconds = phase.seconds();

  for (Checkpoint& checkpoint : course.checkpoints) {
    checkpoint.mmd2 =
        discrepancy_from_truth(checkpoint.points, plan, ensemble.seed(), checkpoint.step);
  }
  return course;
}

}  // namespace mchmc::detail
