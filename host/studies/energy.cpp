// The variance of the energy, against ε and at the best ε against d.

#include <fmt/format.h>

#include "host/ensemble/statistics.hpp"
#include "host/studies/runner/efficiency.hpp"
#include "host/studies/runner/figure.hpp"
#include "host/studies/runner/subjects.hpp"

namespace mchmc::detail::energy_study {

constexpr int kTargets = 6;
constexpr int kSteps = 300;  // as in a round of the tuning
constexpr double kPowerLawBelow = 1e-3;

/// Var E/d along each chain's run, from equilibrium: quartiles over the chains of each setting.
std::vector<std::array<double, 3>> energy_variances(const StudyRequest& request, Job job,
                                                    const std::vector<Setting>& settings) {
  job.precision = "double";  // float's rounding would hide the smallest
  const Plan plan = plan_of(job, {}, request.quick);
  const int seeds = request.quick ? 4 : kPilotChains;
  const Pilot pilot = run_pilot(plan, seeds, 0, request.listener);
  Grid grid(plan, settings, seeds, 1, request.listener, pilot.positions);
  Ensemble& ensemble = grid.ensemble();
  ensemble.advance(Grid::unit_dynamics(pilot.dynamics), kSteps);

  const Eigen::ArrayXXd rows = read_columns(ensemble, {0, kStepRowCount}, ensemble.chains());
  const Eigen::ArrayXd mean = rows.row(kEnergySum) / rows.row(kSoundSteps);
  const Eigen::ArrayXd mean_square = rows.row(kEnergySquares) / rows.row(kSoundSteps);
  const Eigen::ArrayXd variances = (mean_square - mean.square()) / ensemble.dimension();
  std::vector<std::array<double, 3>> quartiles;
  for (int first = 0; first < variances.size(); first += seeds) {
    quartiles.push_back(quartiles_of(variances.segment(first, seeds)));
  }
  return quartiles;
}

Setting best_setting(const StudyRequest& request, const Job& job, const Subject& subject) {
  return grid_tuned(request, plan_of(job, {}, request.quick), budget_for(request, subject.budget))
      .setting;
}

void add_marks(Panel& panel, double low, double high) {
  panel.series.push_back(
      Series::of("paper's optimum", Style::kDashed, Colour::kGrey, {{low, 1e-3}, {high, 1e-3}}));
  panel.series.push_back(
      Series::of("tuning's aim", Style::kDotted, Colour::kBlack, {{low, 5e-4}, {high, 5e-4}}));
}

Panel against_step_size(const StudyRequest& request, StudyResult& result, std::string& remarks) {
  Panel panel = {
      "markers: the best ε of a grid", "step size ε", "Var E / d",
      "set logscale xy; set format y '10^{%T}'; set yrange [1e-8:1]; set key below height 1"};
  for (const auto& [subject, column, job] : load_subjects(request, kTargets, remarks)) {
    const Setting best = best_setting(request, job, subject);
    std::vector<Setting> settings = {best};
    for (const double factor : geometric(0.1, 2, 14)) {
      settings.push_back({factor * best.step_size, best.length});
    }
    const auto variances = energy_variances(request, job, settings);

    const auto colour = static_cast<Colour>(column);
    Series curve = {std::string(subject.name), Style::kBand, colour};
    Points small;
    for (std::size_t i = 1; i < settings.size(); ++i) {
      curve.data.push_back(Datum::of(settings[i].step_size, variances[i]));
      if (variances[i][1] < kPowerLawBelow) {
        small.push_back({settings[i].step_size, variances[i][1]});
      }
    }
    add_law(result, fmt::format("Var E against step size, {}", subject.name), fit_exponent(small),
            4);
    result.json["best"].push_back({{"target", subject.name},
                                   {"step_size", best.step_size},
                                   {"energy_variance_per_dim", variances[0][1]}});
    panel.series.push_back(curve);
    panel.series.push_back(
        Series::of("", Style::kMarkers, colour, {{best.step_size, variances[0][1]}}));
  }
  add_marks(panel, 0.01, 20);
  return panel;
}

Panel against_dimension(const StudyRequest& request, StudyResult& result) {
  Panel panel = {"at the best ε of a grid", "dimension d", "Var E / d",
                 "set logscale xy; set format y '10^{%T}'; set yrange [1e-8:1]; set xtics 2; set "
                 "key below height 1"};
  const std::vector<double> dimensions =
      geometric(32, request.quick ? 64 : 512, request.quick ? 2 : 5);
  for (const auto& [subject, colour] : {std::pair{Subject{"gaussian", 100'000, 0}, Colour::kGrey},
                                        {kSubjects[0], Colour::kBlue},
                                        {kSubjects[2], Colour::kGreen}}) {
    Series series = {std::string(subject.name), Style::kJoined, colour};
    for (const double dimension : dimensions) {
      Job job = job_for(request, subject.name);
      job.dim = std::llround(dimension);
      series.data.push_back(Datum::of(
          dimension, energy_variances(request, job, {best_setting(request, job, subject)})[0]));
    }
    add_law(result, fmt::format("Var E/d against d, {}", subject.name),
            fit_exponent(series.points()), 0);
    panel.series.push_back(series);
  }
  add_marks(panel, dimensions.front(), dimensions.back());
  return panel;
}

StudyResult run_study(const StudyRequest& request) {
  StudyResult result;
  std::string remarks;
  const std::vector<Panel> panels = {against_step_size(request, result, remarks),
                                     against_dimension(request, result)};
  result.text += remarks;
  add_figure(result, "energy", panels, {.columns = 2, .width = 520, .height = 520});
  return result;
}

const Registration kRegistration(
    {.name = "energy",
     .summary = "the variance of the energy, against the step size and the dimension",
     .options = {},
     .run = run_study});

}  // namespace mchmc::detail::energy_study
