// The error of a 100-d unit normal and its two parts, over ε and the number of steps.

#include <fmt/format.h>

#include "host/studies/runner/figure.hpp"
#include "host/studies/runner/follower.hpp"
#include "host/studies/runner/grid.hpp"
#include "host/studies/runner/subjects.hpp"

namespace mchmc::detail::bias_variance_study {

constexpr int kSeeds = 8;
constexpr int kStepSizes = 20;
constexpr int kTimes = 41;
constexpr std::int64_t kSteps = 2'000'000;
constexpr double kLength = 10;  // √d

/// A step size a row, and a time a column. The squares are averaged over the seeds.
struct Maps {
  Eigen::ArrayXXd b2{kStepSizes, kTimes};
  Eigen::ArrayXXd bias{kStepSizes, kTimes};
};

Maps measure(const StudyRequest& request, const std::vector<double>& step_sizes,
             const std::vector<double>& times) {
  const Plan plan = plan_of(job_for(request, "gaussian"), {}, request.quick);
  std::vector<Setting> settings(kStepSizes, {0, kLength});
  for (int i = 0; i < kStepSizes; ++i) {
    settings[i].step_size = step_sizes[i];
  }
  const Pilot pilot = run_pilot(plan, kPilotChains, 0, request.listener);
  Grid grid(plan, settings, kSeeds, 1, request.listener);
  Follower follower(grid.ensemble(), plan, Grid::unit_dynamics(pilot.dynamics));
  const auto root_mean = [](const Eigen::ArrayXd& squares) -> Eigen::ArrayXd {
    return squares.reshaped(kSeeds, kStepSizes).colwise().mean().sqrt();
  };
  Maps maps;
  for (int time = 0; time < kTimes; ++time) {
    follower.advance_to(times[time]);
    maps.b2.col(time) = root_mean(follower.errors());
    maps.bias.col(time) = root_mean(follower.biases().square());
  }
  return maps;
}

StudyResult run_study(const StudyRequest& request) {
  const std::vector<double> step_sizes = geometric(1, 18, kStepSizes);
  const std::vector<double> times =
      geometric(100, static_cast<double>(budget_for(request, kSteps)), kTimes);
  const Maps maps = measure(request, step_sizes, times);
  const Eigen::ArrayXXd scatter = (maps.b2.square() - maps.bias.square()).sqrt();

  const std::string settings = fmt::format(
      "set logscale xy; set logscale cb; set colorbox; set cbrange [0.002:1]; set autoscale fix\n"
      "set palette defined (0 '#FDE725', 1 '#5EC962', 2 '#21918C', 3 '#3B528B', 4 '#440154')\n"
      "set format y '10^{{%T}}'; set xtics (1, 2, 4, 8, 16); set key below height 1; tile_x = {}; "
      "tile_y = "
      "{}",
      step_sizes[1] / step_sizes[0], times[1] / times[0]);
  const auto panel_of = [&](const char* title, const Eigen::ArrayXXd& values) {
    Series map = {title, Style::kMap, Colour::kBlack};
    for (int i = 0; i < values.size(); ++i) {
      map.data.push_back({step_sizes[i % kStepSizes], times[i / kStepSizes], values(i)});
    }
    return Panel{title, "step size ε", "steps", settings, {map}};
  };
  std::vector<Panel> panels = {panel_of("error b₂", maps.b2), panel_of("bias |b₁|", maps.bias),
                               panel_of("scatter σ", scatter)};

  Series balance = {"b₁² = σ²", Style::kLine, Colour::kBlack};
  Points late_bias;
  for (int i = 0; i < kStepSizes; ++i) {
    const auto time = (maps.bias.row(i) < scatter.row(i)).count();
    if (time > 0 && time < kTimes) {
      balance.data.push_back({step_sizes[i], times[time]});
    }
    if (time < kTimes && maps.bias(i, kTimes - 1) < 0.1) {
      late_bias.push_back({step_sizes[i], square(maps.bias(i, kTimes - 1))});
    }
  }

  StudyResult result;
  Series best = {"first to b₂ = 0.1, 0.01", Style::kMarkers, Colour::kRed};
  for (const auto& [mark, papers] : {std::array{0.1, 8.0}, std::array{0.01, 3.0}}) {
    const auto time = (maps.b2.colwise().minCoeff() >= mark).count();
    if (time < kTimes) {
      Eigen::Index row = 0;
      maps.b2.col(time).minCoeff(&row);
      best.data.push_back({step_sizes[row], times[time]});
      result.json["best"].push_back({{"b2", mark},
                                     {"step_size", step_sizes[row]},
                                     {"steps", times[time]},
                                     {"paper", papers}});
      result.text += fmt::format(
          "b2 = {} is reached first at step size {:.1f} (paper: {}), after {:.0f} steps\n", mark,
          step_sizes[row], papers, times[time]);
    }
  }
  add_law(result, "b1^2 against step size", fit_exponent(late_bias), 4);
  for (Panel& panel : panels) {
    panel.series.insert(panel.series.end(), {balance, best});
  }
  add_figure(result, "bias-variance", panels, {.columns = 3, .height = 420});
  return result;
}

const Registration kRegistration(
    {.name = "bias-variance",
     .summary = "the error, its bias and its scatter, over step size and steps",
     .options = {},
     .run = run_study});

}  // namespace mchmc::detail::bias_variance_study
