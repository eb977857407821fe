// 1000 Cauchy variables: how the error of their entropies falls, and one marginal.

#include <fmt/format.h>

#include <numbers>

#include "host/run/run.hpp"
#include "host/studies/runner/figure.hpp"
#include "host/studies/runner/follower.hpp"
#include "host/studies/runner/grid.hpp"
#include "host/studies/runner/marginal.hpp"
#include "host/studies/runner/subjects.hpp"

namespace mchmc::detail::cauchy_study {

constexpr int kChains = 32;
constexpr std::int64_t kBudget = 1'000'000;
constexpr double kWidest = 10;

double density_of_size(double size) {
  return 2 / (std::numbers::pi * (1 + square(size)));
}

Panel convergence(const StudyRequest& request, StudyResult& result) {
  const Plan plan = plan_of(job_for(request, "cauchy"), {}, request.quick);
  const Pilot pilot = run_pilot(plan, kChains, 0, request.listener);
  // Half the step size shows how much of the error is its bias.
  const Setting tuned = pilot.setting();
  std::vector<Series> series = {{"MCLMC: median and quartiles", Style::kBand, Colour::kBlue},
                                {"MCLMC, ε/2", Style::kBand, Colour::kPurple}};
  Grid grid(plan, {tuned, {tuned.step_size / 2, tuned.length}}, kChains / 2, 1, request.listener,
            pilot.positions);
  Follower follower(grid.ensemble(), plan, Grid::unit_dynamics(pilot.dynamics));
  const auto budget = static_cast<double>(budget_for(request, kBudget));
  for (const double gradients : geometric(100, budget, 80)) {
    follower.advance_to(gradients);
    const Eigen::ArrayXXd errors = follower.errors().reshaped(kChains / 2, 2);
    for (int i = 0; i < errors.cols(); ++i) {
      series[i].data.push_back(Datum::of(gradients, quartiles_of(errors.col(i))));
    }
  }

  const auto samples = [&](const Series& course) {
    return kSamplesAtTheMark * follower.mark() / course.data.back().y;
  };
  result.json = {{"gradients", budget},
                 {"effective_samples", samples(series[0])},
                 {"effective_samples_half_steps", samples(series[1])}};
  result.text = fmt::format(
      "after {} gradients, the median chain has {:.0f} effective samples, and {:.0f} with steps "
      "half "
      "as long (paper: over 600 after 1000000)\n",
      budget, samples(series[0]), samples(series[1]));
  return {"1000 Cauchy variables",
          "gradients after tuning",
          "mean squared error of the entropies",
          "set logscale xy; set format '10^{%T}'; set yrange [1e-3:*]; set key bottom left",
          {series[0], series[1],
           Series::of("NUTS: median", Style::kLine, Colour::kOrange,
                      request.nuts.curve("cauchy-error")),
           Series::of("200 effective samples", Style::kDashed, Colour::kBlack,
                      {{100, follower.mark()}, {budget, follower.mark()}})}};
}

/// The target reports ln π(1 + x²), which tells the size of x.
Panel marginal(const StudyRequest& request, StudyResult& result) {
  const Job job = long_job(request, job_for(request, "cauchy"), kChains, kBudget / 10);
  const Points ours =
      density_of(run(make_plan(job), request.listener).histograms[0], 0, kWidest, 20,
                 [](double size) { return -std::log(density_of_size(size) / 2); });
  result.json["total_variation"] = total_variation(ours, density_of_size);

  // NUTS's histogram is of x itself, and its bins lie evenly about 0.
  const Points signed_nuts = request.nuts.curve("cauchy-marginal");
  Points nuts;
  for (std::size_t i = signed_nuts.size() / 2; i < signed_nuts.size(); ++i) {
    nuts.push_back(
        {signed_nuts[i][0], signed_nuts[i][1] + signed_nuts[signed_nuts.size() - 1 - i][1]});
  }
  return {"the first of them",
          "|x[0]|",
          "density",
          "set logscale y",
          {Series::of("truth", Style::kLine, Colour::kBlack, tabulate(0, kWidest, density_of_size)),
           Series::of("NUTS", Style::kMarkers, Colour::kOrange, nuts),
           Series::of("MCLMC", Style::kMarkers, Colour::kBlue, ours)}};
}

StudyResult run_study(const StudyRequest& request) {
  StudyResult result;
  const std::vector<Panel> panels = {convergence(request, result), marginal(request, result)};
  add_figure(result, "cauchy", panels, {.columns = 2, .width = 500, .height = 400});
  return result;
}

const Registration kRegistration(
    {.name = "cauchy",
     .summary = "heavy tails: the error of the entropy, and a marginal",
     .options = {},
     .run = run_study,
     .shows_nuts = true});

}  // namespace mchmc::detail::cauchy_study
