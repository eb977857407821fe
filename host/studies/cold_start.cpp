// The gradients that the default warm-up takes from a cold start to the truth.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "host/diagnostics/error_measures.hpp"
#include "host/ensemble/statistics.hpp"
#include "host/run/phase.hpp"
#include "host/run/planned_start.hpp"
#include "host/studies/runner/subjects.hpp"
#include "host/tuning/warm_up.hpp"

namespace mchmc::detail::cold_start_study {

constexpr double kArrived = 0.01;
constexpr int kChains = 4096;
constexpr int kQuickChains = 2048;
constexpr int kBudget = 20000;  // gradients a chain
constexpr int kQuickBudget = 300;
constexpr double kKappa = 1e5;

constexpr const char* kPicture = R"(set logscale xy
set format y '10^{{%T}}'
set xlabel 'gradients a chain, warm-up included'
set ylabel 'largest squared error of a second moment, b^2_{{max}}'
set key top right
array colours[5] = [blue, red, green, orange, purple]
array targets[{count}] = [{targets}]
plot for [i = 1:{count}] 'cold-start.csv' skip 1 using 2:(strcol(1) eq targets[i] ? $3 : NaN) \
       title targets[i] with linespoints linewidth 2 pointtype 2*i + 3 pointsize 0.5 linecolor rgb colours[i], \
     {arrived} title 'arrived' with lines dashtype 2 linecolor rgb grey)";

struct Measurement {
  std::int64_t gradients;
  double b2_max;
};

/// Of the ensemble's present points. The default sampler needs no weights.
double snapshot_error(Ensemble& ensemble, const Plan& plan) {
  const Rows rows = ensemble.report(plan.sampler.tuning.dynamics);
  const auto squared = [&](int i) { return Product{{rows[i]}, {rows[i]}}; };
  return b2_max_error(sum_each(ensemble, rows.count, squared) / ensemble.chains(),
                      plan.inputs->truth);
}

/// Watches a default run after every step, and ends it on arrival or at the budget.
std::vector<Measurement> follow_warm_up(const Plan& plan, int budget,
                                        const ProgressListener& listener) {
  struct Ended {};
  EnsembleOptions options = plan.ensemble_options();
  options.steps_per_launch = 1;
  Ensemble ensemble(plan.target(), options);
  std::vector<Measurement> course;
  const auto measure = [&] {
    course.push_back({ensemble.gradients(), snapshot_error(ensemble, plan)});
    if (course.back().b2_max < kArrived || ensemble.gradients() >= budget) {
      throw Ended{};
    }
  };
  const Phase phase(ensemble, plan.target_name(), std::nullopt, [&](const Progress& progress) {
    if (listener) {
      listener(progress);
    }
    measure();
  });
  try {
    start_as_planned(ensemble, plan);
    measure();
    ensemble.advance(warm_up(ensemble, plan.sampler.tuning).dynamics, budget);
  } catch (const Ended&) {
    return course;
  }
  return course;
}

/// The target that was asked for, or the usual ones.
std::vector<Job> jobs_for(const StudyRequest& request, std::string& remarks) {
  Job common = request.job;
  common.chains = common.chains.value_or(request.quick ? kQuickChains : kChains);
  if (common.target) {
    if (common.target == "icg") {
      common.kappa = common.kappa.value_or(kKappa);
    }
    return {common};
  }
  std::vector<Job> jobs;
  for (const std::string_view name : {"banana", "icg", "rosenbrock", "german-credit"}) {
    if (std::optional<Job> job = job_with_files({common}, name, remarks)) {
      job->kappa = name == "icg" ? std::optional(common.kappa.value_or(kKappa)) : std::nullopt;
      jobs.push_back(*job);
    }
  }
  return jobs;
}

StudyResult run_study(const StudyRequest& request) {
  std::string remarks;
  std::vector<Plan> plans;
  for (const Job& job : jobs_for(request, remarks)) {
    plans.push_back(plan_with_truth(job));
  }

  const int budget = request.quick ? kQuickBudget : kBudget;
  StudyResult result;
  std::string& table = result.tables["cold-start.csv"];
  table = "target,gradients_per_chain,b2_max\n";
  result.text = fmt::format("{:<23}gradients a chain\n", "target");
  Json rows = Json::array();
  std::vector<std::string> titles;
  for (const Plan& plan : plans) {
    const std::string name = plan.target_name();
    const std::vector<Measurement> course = follow_warm_up(plan, budget, request.listener);
    for (const Measurement& measurement : course) {
      table += fmt::format("{},{},{:.5g}\n", name, measurement.gradients, measurement.b2_max);
    }
    const bool arrived = course.back().b2_max < kArrived;
    rows.push_back({{"target", name},
                    {"gradients_per_chain", arrived ? Json(course.back().gradients) : Json()}});
    result.text +=
        fmt::format("{:<23}{}{}\n", name, arrived ? "" : "over ", course.back().gradients);
    titles.push_back(gnuplot_string(name));
  }

  const SamplerSettings& sampler = plans.front().sampler;
  result.text += remarks;
  result.json = {
      {"chains", sampler.chains}, {"seed", sampler.seed}, {"budget", budget}, {"rows", rows}};
  result.plot_width = 720;
  result.plot_height = 480;
  result.plot_commands =
      fmt::format(kPicture, fmt::arg("count", titles.size()), fmt::arg("arrived", kArrived),
                  fmt::arg("targets", fmt::format("{}", fmt::join(titles, ", "))));
  return result;
}

const Registration kRegistration(
    {.name = "cold-start",
     .summary = "the gradients a chain until a cold ensemble has reached the truth",
     .options = {"target", "dim", "kappa", "chains"},
     .run = run_study});

}  // namespace mchmc::detail::cold_start_study
