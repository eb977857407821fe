// The best ε and L of a grid, and their ESS, against the dimension.

#include <fmt/format.h>

#include "host/studies/runner/efficiency.hpp"
#include "host/studies/runner/figure.hpp"
#include "host/studies/runner/subjects.hpp"

namespace mchmc::detail::scaling_study {

constexpr std::int64_t kBudget = 400'000;
constexpr int kLeastDimension = 32;

struct Family {
  const char* target;
  int greatest_dimension;
};

/// A step of `icg` costs d², so its series is shorter.
constexpr std::array<Family, 3> kFamilies = {
    {{"gaussian", 512}, {"icg", 256}, {"rosenbrock", 512}}};

/// The root of the mean variance, which the paper scales to 1.
double width_of(const Plan& plan) {
  double variances = 0;
  for (const TrueMoments& truth : plan.inputs->truth) {
    variances += truth.second_moment - square(truth.mean.value_or(0));
  }
  return std::sqrt(variances / plan.definition().dimension);
}

StudyResult run_study(const StudyRequest& request) {
  const std::string settings =
      "set logscale xy; set xtics 2; set offsets graph 0.03, graph 0.03; set key below height 1";
  std::vector<Panel> panels = {{"best step size", "dimension d", "ε / σ", settings},
                               {"best decoherence length", "dimension d", "L / σ", settings},
                               {"efficiency on fresh seeds", "dimension d", "ESS per gradient",
                                settings + "; set yrange [1e-4:1]"}};
  StudyResult result;
  int colour = 0;
  for (const auto& [target, greatest_dimension] : kFamilies) {
    const int greatest = request.quick ? 2 * kLeastDimension : greatest_dimension;
    for (const char* sampler : {"mclmc", "mchmc"}) {
      const std::string name = fmt::format("{} {}", target, sampler);
      Series steps = {name, Style::kJoined, static_cast<Colour>(colour++)};
      Series lengths = steps;
      Series efficiencies = steps;
      for (int d = kLeastDimension; d <= greatest; d *= 2) {
        const double dimension = d;
        Job job = job_for(request, target);
        job.dim = d;
        const Plan plan = plan_of(job, {sampler}, request.quick);
        const Efficiency best = grid_tuned(request, plan, budget_for(request, kBudget));
        const Average ess = average_of(best.fresh);
        steps.data.push_back({dimension, best.setting.step_size / width_of(plan)});
        lengths.data.push_back({dimension, best.setting.length / width_of(plan)});
        efficiencies.data.push_back(Datum::of(dimension, ess));
        result.json["rows"].push_back({{"target", target},
                                       {"sampler", sampler},
                                       {"dim", d},
                                       {"step_size", best.setting.step_size},
                                       {"decoherence_length", best.setting.length},
                                       {"ess_fresh", ess.mean},
                                       {"ess_fresh_error", ess.error},
                                       {"budget", best.budget}});
      }
      add_law(result, "step size against d, " + name, fit_exponent(steps.points()), 0.5);
      add_law(result, "L against d, " + name, fit_exponent(lengths.points()), 0.5);
      add_law(result, "ESS against d, " + name, fit_exponent(efficiencies.points()), 0);
      panels[0].series.push_back(steps);
      panels[1].series.push_back(lengths);
      panels[2].series.push_back(efficiencies);
    }
  }
  const double first = kLeastDimension;
  const double last = panels[0].series.front().data.back().x;
  const Series root = Series::of("√d", Style::kDashed, Colour::kGrey,
                                 {{first, std::sqrt(first)}, {last, std::sqrt(last)}});
  panels[0].series.push_back(root);
  panels[1].series.push_back(root);
  add_figure(result, "scaling", panels, {.columns = 3, .width = 440, .height = 480});
  return result;
}

const Registration kRegistration(
    {.name = "scaling",
     .summary = "the best step size and length, and their ESS, against the dimension",
     .options = {},
     .run = run_study});

}  // namespace mchmc::detail::scaling_study
