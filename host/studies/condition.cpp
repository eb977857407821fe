// ESS against the condition number of a 100-d normal.

#include <fmt/format.h>

#include "host/studies/runner/efficiency.hpp"
#include "host/studies/runner/figure.hpp"
#include "host/studies/runner/follower.hpp"
#include "host/studies/runner/subjects.hpp"

namespace mchmc::detail::condition_study {

constexpr std::int64_t kBudget = 1'000'000;
constexpr double kPapersExponent = -0.38;

StudyResult run_study(const StudyRequest& request) {
  Series by_grid = {"MCLMC, grid-tuned", Style::kJoined, Colour::kBlue};
  Series by_itself = {"MCLMC, self-tuned", Style::kJoined, Colour::kGreen};
  Series nuts = {"NUTS", Style::kJoined, Colour::kOrange};
  StudyResult result;
  const auto add = [&](Series& series, double kappa, const Eigen::ArrayXd& seeds,
                       std::int64_t budget) {
    const Average ess = average_of(seeds);
    series.data.push_back(Datum::of(kappa, ess));
    result.json["rows"].push_back({{"method", series.title},
                                   {"kappa", kappa},
                                   {"ess", ess.mean},
                                   {"ess_error", ess.error},
                                   {"budget", budget}});
    result.text += fmt::format(
        "kappa {:<8g}{:<19}ESS {}\n", kappa, series.title,
        ess.mean > 0
            ? fmt::format("{:.3g} +- {:.1g}", ess.mean, ess.error)
            : fmt::format("below {:.2g}", kSamplesAtTheMark / static_cast<double>(budget)));
  };

  const std::int64_t budget = budget_for(request, kBudget);
  for (const double kappa : {1.0, 1e1, 1e2, 1e3, 1e4, 1e5}) {
    Job job = job_for(request, "icg");
    job.kappa = kappa;
    const Plan plan = plan_of(job, {}, request.quick);
    add(by_grid, kappa, grid_tuned(request, plan, budget).fresh, budget);
    add(by_itself, kappa, self_tuned(request, plan, budget, TuningCost::kFree).fresh, budget);
    if (const NutsResults::Row* row = request.nuts.row("icg", kappa)) {
      add(nuts, kappa, row->ess, row->budget);
    }
  }

  add_law(result, "ESS against kappa, grid-tuned", fit_exponent(by_grid.points()), kPapersExponent);
  add_law(result, "ESS against kappa, self-tuned", fit_exponent(by_itself.points()),
          kPapersExponent);
  if (!nuts.data.empty()) {
    add_law(result, "ESS against kappa, NUTS", fit_exponent(nuts.points()), -0.5);
  }
  const Datum& anchor = by_grid.data[2];
  const auto law = [&](double kappa) {
    return std::array{kappa, anchor.y * std::pow(kappa / anchor.x, kPapersExponent)};
  };
  const Series slope =
      Series::of("the paper's exponent, −0.38", Style::kDashed, Colour::kGrey, {law(1), law(1e5)});
  const Panel panel = {"100-d normal, tuning not counted",
                       "condition number κ",
                       "ESS per gradient",
                       "set logscale xy; set format '10^{%T}'; set xrange [0.7:1.5e5]",
                       {by_grid, by_itself, nuts, slope}};
  add_figure(result, "condition", {panel}, {.width = 720, .height = 480});
  return result;
}

const Registration kRegistration(
    {.name = "condition",
     .summary = "ESS against the condition number, grid-tuned and self-tuned",
     .options = {},
     .run = run_study,
     .shows_nuts = true});

}  // namespace mchmc::detail::condition_study
