// ESH against MCHMC from the same starts. By default, the paper's 500-chain figure.

#include <fmt/format.h>

#include <set>

#include "host/ensemble/statistics.hpp"
#include "host/job/names.hpp"
#include "host/run/phase.hpp"
#include "host/run/planned_start.hpp"
#include "host/studies/ergodicity_course.hpp"
#include "host/studies/runner/subjects.hpp"
#include "host/tuning/warm_up.hpp"

namespace mchmc::detail::ergodicity_study {

// The paper's figure.
constexpr const char* kFigureTarget = "icg-esh";
constexpr int kFigureChains = 500;
constexpr int kFigureSteps = 10000;
constexpr double kFigureStepSize = 0.5;
constexpr int kMiddlePanelStep = 100;

constexpr const char* kPicture = R"(set multiplot
set tmargin at screen 0.93; set bmargin at screen 0.52
set yrange [{y_centre} - {y_reach}:{y_centre} + {y_reach}]
set xlabel 'narrowest direction, '.{x_name}
array steps[3] = [{steps}]
do for [sd = 1:3] {{
  set object sd ellipse center {x_centre},{y_centre} size 2*sd*{x_sd},2*sd*{y_sd} \
    behind fillcolor rgb grey fillstyle transparent solid 0.17 noborder
}}
do for [panel = 1:3] {{
  set lmargin at screen 0.08 + 0.31*(panel - 1); set rmargin at screen 0.355 + 0.31*(panel - 1)
  set xrange [{x_centre} - {x_reach}:{x_centre} + {x_reach}]
  if (panel == 1) {{ set xrange [* < {x_centre} - {x_reach}:{x_centre} + {x_reach} < *] }}
  set title sprintf("after %d steps", steps[panel])
  set ylabel (panel == 1 ? 'widest direction, '.{y_name} : '')
  set key at screen 0.69,0.39 left top Left reverse samplen 3 spacing 1.3
  if (panel < 3) {{ unset key }}
  plot 'ergodicity-points.csv' skip 1 using ($1 == steps[panel] ? $2 : NaN):3 \
         title 'ESH' with points pointtype 2 pointsize 0.45 linecolor rgb red, \
       '' skip 1 using ($1 == steps[panel] ? $4 : NaN):5 \
         title 'MCHMC' with points pointtype 7 pointsize 0.35 linecolor rgb blue, \
       keyentry title 'target' with boxes fillcolor rgb grey fillstyle solid 0.4 noborder
}}

unset object; unset title
set lmargin at screen 0.08; set rmargin at screen 0.665
set tmargin at screen 0.39; set bmargin at screen 0.09
set logscale xy
set autoscale y; set xrange [1:(steps[3] > 1 ? steps[3] : 2)]
set xlabel 'steps a chain'; set ylabel 'second-moment error b_2' offset 1,0
set key at screen 0.69,0.25 left top Left reverse samplen 3 width 0 spacing 1.3
plot 'ergodicity.csv' skip 1 using 1:2 title 'ESH, all steps so far' \
       with lines linewidth 2 linecolor rgb red, \
     '' skip 1 using 1:3 title 'ESH, last step alone' with lines dashtype 2 linecolor rgb red, \
     '' skip 1 using 1:5 title 'MCHMC, all steps so far' with lines linewidth 2 linecolor rgb blue, \
     '' skip 1 using 1:6 title 'MCHMC, last step alone' with lines dashtype 2 linecolor rgb blue
unset multiplot)";

Plan plan_for(const StudyRequest& request) {
  Job job = request.job;
  job.target = job.target.value_or(kFigureTarget);
  job.chains = job.chains.value_or(request.quick ? 100 : kFigureChains);
  job.steps = job.steps.value_or(request.quick ? 300 : kFigureSteps);
  job.sampler = "mchmc";
  job.tuning = "paper";
  job.precision = "float";
  return plan_with_truth(job);
}

/// The paper's settings for its figure. Other targets are tuned by a run of their own.
Dynamics dynamics_for(const Plan& plan, const ProgressListener& listener) {
  Ensemble pilot(plan.target(), plan.ensemble_options());
  start_as_planned(pilot, plan);
  Dynamics dynamics = plan.sampler.tuning.dynamics;
  if (plan.target_name() == kFigureTarget) {
    double variances = 0;
    for (const TrueMoments& truth : plan.inputs->truth) {
      variances += truth.second_moment;
    }
    dynamics.step_size = kFigureStepSize;
    dynamics.decoherence_length = std::sqrt(variances);
  } else {
    const Phase phase(pilot, "tuning", std::nullopt, listener);
    dynamics = warm_up(pilot, plan.sampler.tuning).dynamics;
  }
  dynamics.reference_log_density = median_log_density(pilot);
  return dynamics;
}

/// 0, 1, 2, 5, 10, 20 and so on, and the last.
std::vector<std::int64_t> checkpoint_steps(std::int64_t last) {
  std::vector<std::int64_t> steps = {0};
  for (std::int64_t decade = 1; decade < last; decade *= 10) {
    for (const int digit : {1, 2, 5}) {
      if (digit * decade < last) {
        steps.push_back(digit * decade);
      }
    }
  }
  steps.push_back(last);
  return steps;
}

/// One reported value, as an axis of the panels.
struct Axis {
  int index;
  double centre;
  double sd;
};

/// The narrowest value and the widest.
std::array<Axis, 2> choose_axes(const std::vector<TrueMoments>& truth, const Checkpoint& last) {
  std::vector<Axis> axes;
  for (int i = 0; i < std::ssize(truth); ++i) {
    // A truth file may lack the means.
    const double mean = truth[i].mean.value_or(last.points.row(i).mean());
    const double variance = truth[i].mean ? truth[i].second_moment - square(mean)
                                          : (last.points.row(i) - mean).square().mean();
    axes.push_back({i, mean, std::sqrt(variance)});
  }
  const auto [narrowest, widest] = std::minmax_element(
      axes.begin(), axes.end(), [](const Axis& a, const Axis& b) { return a.sd < b.sd; });
  return {*narrowest, *widest};
}

void add_panels(const Plan& plan, const Course& esh, const Course& mchmc, StudyResult& result) {
  const TargetDefinition& target = plan.definition();
  const std::size_t last = esh.checkpoints.size() - 1;
  std::size_t middle = 0;
  while (middle + 1 < last && esh.checkpoints[middle].step < kMiddlePanelStep) {
    ++middle;
  }
  const auto [x, y] = choose_axes(plan.inputs->truth, mchmc.checkpoints[last]);

  std::string& table = result.tables["ergodicity-points.csv"];
  table = "step,esh_narrowest,esh_widest,mchmc_narrowest,mchmc_widest\n";
  for (const std::size_t panel : std::set{std::size_t{0}, middle, last}) {
    const Eigen::ArrayXXd& red = esh.checkpoints[panel].points;
    const Eigen::ArrayXXd& blue = mchmc.checkpoints[panel].points;
    for (Eigen::Index chain = 0; chain < red.cols(); ++chain) {
      table += fmt::format("{},{:.6g},{:.6g},{:.6g},{:.6g}\n", esh.checkpoints[panel].step,
                           red(x.index, chain), red(y.index, chain), blue(x.index, chain),
                           blue(y.index, chain));
    }
  }

  const auto reach = [](const Axis& axis, double sds) { return axis.sd > 0 ? sds * axis.sd : 1; };
  result.plot_width = 1000;
  result.plot_height = 680;
  result.plot_commands = fmt::format(
      kPicture, fmt::arg("x_centre", x.centre), fmt::arg("y_centre", y.centre),
      fmt::arg("x_sd", x.sd), fmt::arg("y_sd", y.sd), fmt::arg("x_reach", reach(x, 7.5)),
      fmt::arg("y_reach", reach(y, 4.5)), fmt::arg("x_name", gnuplot_string(target.names[x.index])),
      fmt::arg("y_name", gnuplot_string(target.names[y.index])),
      fmt::arg("steps",
               fmt::format("0, {}, {}", esh.checkpoints[middle].step, esh.checkpoints[last].step)));
}

Json json_of(const Course& course) {
  Json rows = Json::array();
  for (const Checkpoint& checkpoint : course.checkpoints) {
    rows.push_back({{"step", checkpoint.step},
                    {"b2", checkpoint.b2},
                    {"b2_snapshot", checkpoint.b2_snapshot},
                    {"mmd2", checkpoint.mmd2}});
  }
  return rows;
}

StudyResult run_study(const StudyRequest& request) {
  const Plan plan = plan_for(request);
  const std::vector<std::int64_t> steps = checkpoint_steps(*plan.sampler.steps);
  const Dynamics bouncing = dynamics_for(plan, request.listener);
  Dynamics undisturbed = bouncing;
  undisturbed.sampler = Sampler::kEsh;
  const Course esh = follow(plan, undisturbed, steps, "esh", request.listener);
  const Course mchmc = follow(plan, bouncing, steps, "mchmc", request.listener);

  StudyResult result;
  result.json = {{"target", plan.target_name()},
                 {"chains", plan.sampler.chains},
                 {"seed", plan.sampler.seed},
                 {"backend", name_in(kBackends, plan.hardware.kind)},
                 {"step_size", bouncing.step_size},
                 {"decoherence_length", bouncing.decoherence_length},
                 {"seconds", esh.seconds + mchmc.seconds},
                 {"esh", json_of(esh)},
                 {"mchmc", json_of(mchmc)}};

  std::string& table = result.tables["ergodicity.csv"];
  table = "step,esh_b2,esh_b2_snapshot,esh_mmd2,mchmc_b2,mchmc_b2_snapshot,mchmc_mmd2\n";
  result.text = fmt::format("{:>8}  {:>8}  {:>8}\n", "step", "ESH b2", "MCHMC b2");
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const Checkpoint& red = esh.checkpoints[i];
    const Checkpoint& blue = mchmc.checkpoints[i];
    table += fmt::format("{},{},{},{},{},{},{}\n", steps[i], red.b2, red.b2_snapshot, red.mmd2,
                         blue.b2, blue.b2_snapshot, blue.mmd2);
    result.text += fmt::format("{:>8}  {:>8.3f}  {:>8.3f}\n", steps[i], red.b2, blue.b2);
  }
  result.text += fmt::format("{} chains of {} on the {} back end: sampling took {:.2f} s\n",
                             plan.sampler.chains, plan.target_name(),
                             name_in(kBackends, plan.hardware.kind), esh.seconds + mchmc.seconds);
  add_panels(plan, esh, mchmc, result);
  return result;
}

const Registration kRegistration(
    {.name = "ergodicity",
     .summary = "ESH against MCHMC: by default, the paper's 500-chain figure",
     .options = {"target", "dim", "kappa", "chains", "steps"},
     .run = run_study});

}  // namespace mchmc::detail::ergodicity_study
