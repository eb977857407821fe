// Marginal densities of three hard targets, from the chains' weighted histograms.

#include <fmt/format.h>

#include "host/run/run.hpp"
#include "host/studies/runner/figure.hpp"
#include "host/studies/runner/marginal.hpp"
#include "host/studies/runner/subjects.hpp"

namespace mchmc::detail::marginals_study {

constexpr int kChains = 256;
constexpr std::int64_t kSteps = 400'000;
constexpr int kShownBins = 40;
/// A second run, with ε and L this much shorter, shows what is the step size's bias.
constexpr double kShortening = 10;

struct View {
  const char* target;
  const char* label;
  int reported;
  double unit;  // of the reported value, in those of the picture
  double low;
  double high;
  double (*truth)(double);
};

double bimodal_density(double x) {
  return 0.8 * normal_density(x, 0, 1) + 0.2 * normal_density(x, 8, 1);
}

/// ∫ N(x; 1, 1)·N(y; x², 0.1) dx, by the trapezoidal rule.
double ridge_density(double y) {
  const Points integrand = tabulate(-4, 4, [y](double x) {
    return normal_density(x, 1, 1) * normal_density(y, x * x, std::sqrt(0.1));
  });
  double sum = 0;
  for (const auto& point : integrand) {
    sum += point[1];
  }
  return sum * (integrand[1][0] - integrand[0][0]);
}

constexpr std::array<View, 4> kViews = {
    {{"bimodal", "x[0]", 0, 1, -4, 12, bimodal_density},
     {"funnel", "θ", 19, 3, -10, 10, [](double theta) { return normal_density(theta, 0, 3); }},
     {"rosenbrock", "x[0]", 0, 1, -3, 5, [](double x) { return normal_density(x, 1, 1); }},
     {"rosenbrock", "y[0]", 18, 1, -1.5, 8.5, ridge_density}}};

StudyResult run_study(const StudyRequest& request) {
  StudyResult result;
  std::vector<Panel> panels;
  Outcome outcome;
  Outcome careful;
  for (const View& view : kViews) {
    const bool is_new = outcome.summary.job.target != view.target;
    if (is_new) {
      Job job = long_job(request, job_for(request, view.target), kChains, kSteps);
      outcome = run(make_plan(job), request.listener);
      job.step_size = outcome.summary.step_size / kShortening;
      job.decoherence_length = outcome.summary.decoherence_length / kShortening;
      careful = run(make_plan(job), request.listener);
    }
    const auto marginal_of = [&](const Outcome& whole) {
      return density_of(whole.histograms[view.reported], view.low, view.high, kShownBins,
                        [&](double x) { return x / view.unit; });
    };
    const Points ours = marginal_of(outcome);
    const Points finer = marginal_of(careful);
    const Points nuts =
        is_new ? request.nuts.curve(fmt::format("{}-marginal", view.target)) : Points();
    panels.push_back({view.target,
                      view.label,
                      "density",
                      "set yrange [0:*]; set offsets 0, 0, graph 0.15, 0",
                      {Series::of("truth", Style::kLine, Colour::kBlack,
                                  tabulate(view.low, view.high, view.truth)),
                       Series::of("NUTS", Style::kMarkers, Colour::kOrange, nuts),
                       Series::of("MCLMC", Style::kMarkers, Colour::kBlue, ours),
                       Series::of("MCLMC, ε/10", Style::kMarkers, Colour::kPurple, finer)}});
    const double distance = total_variation(ours, view.truth);
    const double finer_distance = total_variation(finer, view.truth);
    result.json["rows"].push_back({{"target", view.target},
                                   {"coordinate", view.label},
                                   {"total_variation", distance},
                                   {"total_variation_short_steps", finer_distance}});
    result.text += fmt::format(
        "{} {}: {:.4f} from the truth in total variation; {:.4f} with steps a tenth as long\n",
        view.target, view.label, distance, finer_distance);
  }
  add_figure(result, "marginals", panels, {.columns = 2, .width = 480, .height = 340});
  return result;
}

const Registration kRegistration(
    {.name = "marginals",
     .summary = "marginals of bimodal, funnel and rosenbrock, over the truth",
     .options = {},
     .run = run_study,
     .shows_nuts = true});

}  // namespace mchmc::detail::marginals_study
