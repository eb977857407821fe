// How the distance between bounces sets the speed of convergence.

#include <fmt/format.h>

#include "host/studies/runner/figure.hpp"
#include "host/studies/runner/follower.hpp"
#include "host/studies/runner/grid.hpp"
#include "host/studies/runner/subjects.hpp"

namespace mchmc::detail::bounces_study {

constexpr int kDimension = 200;
constexpr int kSeeds = 32;
constexpr std::int64_t kBudget = 200'000;
constexpr std::array<double, 5> kLengths = {2, 8, 30, 500, kLongestLength};

StudyResult run_study(const StudyRequest& request) {
  Job job = job_for(request, "gaussian");
  job.dim = kDimension;
  const Plan plan = plan_of(job, {"mchmc"}, request.quick);
  std::vector<Setting> settings;
  Panel panel = {"200-d unit normal, ε = 1: median and quartiles of 32 chains", "gradients",
                 "second-moment error b₂", "set logscale xy; set key bottom left"};
  for (const double length : kLengths) {
    settings.push_back({1, length});
    panel.series.push_back({length < kLongestLength ? fmt::format("L = {}", length) : "no bounces",
                            Style::kBand, static_cast<Colour>(panel.series.size())});
  }

  Grid grid(plan, settings, kSeeds, 1, request.listener);
  const Pilot pilot = run_pilot(plan, kPilotChains, 0, request.listener);
  Follower follower(grid.ensemble(), plan, Grid::unit_dynamics(pilot.dynamics));
  const auto budget = static_cast<double>(budget_for(request, kBudget));
  for (const double gradients : geometric(10, budget, 200)) {
    follower.advance_to(gradients);
    const Eigen::ArrayXXd b2 = follower.errors().sqrt().reshaped(kSeeds, kLengths.size());
    for (int i = 0; i < b2.cols(); ++i) {
      panel.series[i].data.push_back(
          Datum::of(static_cast<double>(follower.gradients()), quartiles_of(b2.col(i))));
    }
  }

  StudyResult result;
  result.json["budget"] = budget;
  for (std::size_t i = 0; i < kLengths.size(); ++i) {
    const std::vector<Datum>& course = panel.series[i].data;
    const auto crossing = std::ranges::find_if(course, [](const Datum& at) { return at.y < 0.1; });
    const double ess = crossing == course.end() ? 0 : kSamplesAtTheMark / crossing->x;
    result.json["rows"].push_back(
        {{"decoherence_length", kLengths.at(i) < kLongestLength ? kLengths.at(i) : NAN},
         {"ess", ess},
         {"last_b2", course.back().y}});
    result.text += fmt::format("{:<12} ESS {}{:.2g}, and in the end b2 = {:.3f}\n",
                               panel.series[i].title, ess > 0 ? "" : "below ",
                               ess > 0 ? ess : kSamplesAtTheMark / budget, course.back().y);
  }
  panel.series.push_back(Series::of("200 effective samples", Style::kDashed, Colour::kBlack,
                                    {{10, 0.1}, {budget, 0.1}}));
  add_figure(result, "bounces", {panel}, {.width = 720, .height = 480});
  return result;
}

const Registration kRegistration(
    {.name = "bounces",
     .summary = "the error against gradients, for several distances between bounces",
     .options = {},
     .run = run_study});

}  // namespace mchmc::detail::bounces_study
