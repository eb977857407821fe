// Phase portraits of a 2-d unit normal. One dimension would leave no direction to turn in.

#include <fmt/format.h>

#include "host/diagnostics/recorder.hpp"
#include "host/ensemble/statistics.hpp"
#include "host/studies/runner/figure.hpp"
#include "host/studies/runner/grid.hpp"
#include "host/studies/runner/marginal.hpp"
#include "host/studies/runner/subjects.hpp"

namespace mchmc::detail::phase_space_study {

constexpr int kChains = 256;
constexpr int kShownSteps = 1500;
constexpr std::int64_t kSteps = 100'000;
constexpr Setting kSetting = {0.05, 3};
constexpr double kReach = 3.5;

double unit_normal(double x) {
  return normal_density(x, 0, 1);
}

struct Portrait {
  Points path;  // of one chain: |x| and |Π|, with the signs of their first coordinates
  Points marginal;
};

Portrait follow(const StudyRequest& request, const char* sampler) {
  Job job = job_for(request, "gaussian");
  job.dim = 2;
  const Plan plan = plan_of(job, {sampler}, request.quick);
  Grid grid(plan, {kSetting}, kChains, 1, request.listener);
  Ensemble& ensemble = grid.ensemble();
  const Dynamics dynamics = Grid::unit_dynamics(plan.sampler.tuning.dynamics);
  const Layout& layout = ensemble.layout();

  Portrait portrait;
  for (int step = 0; step < kShownSteps; ++step) {
    ensemble.advance(dynamics, 1);
    const Eigen::VectorXd state = read_columns(ensemble, {0, layout.gradient.first}, 1);
    const auto x = state.segment<2>(layout.position.first);
    const auto u = state.segment<2>(layout.direction.first);
    // By arc length, the kicks have added ΣΔE + Δln p to d·ln|Π|.
    const double momentum = dynamics.sampler == Sampler::kHmc
                                ? u.norm()
                                : std::exp((state[kEnergyError] + state[kLogDensity]) / 2);
    portrait.path.push_back({std::copysign(x.norm(), x[0]), std::copysign(momentum, u[0])});
  }

  Recorder recorder(ensemble, {Eigen::Array2d::Zero(), Eigen::Array2d::Ones()}, Histograms::kOn);
  recorder.advance(dynamics, budget_for(request, kSteps));
  std::vector<Count> counts = ensemble.backend().histograms();
  counts.resize(kBins);
  portrait.marginal = density_of({counts, 0, 1}, -kReach, kReach, 28);
  return portrait;
}

/// Both halves of the curves |Π| = momentum(level, |x|), which is NaN where a level does not reach.
Series levels_of(const std::vector<double>& levels, double (*momentum)(double, double)) {
  Points points;
  for (const double level : levels) {
    for (const double sign : {1, -1}) {
      const Points half =
          tabulate(-kReach, kReach, [&](double x) { return sign * momentum(level, x); });
      points.insert(points.end(), half.begin(), half.end());
      points.push_back({0, NAN});
    }
  }
  return Series::of("energy levels", Style::kDotted, Colour::kGrey, points);
}

StudyResult run_study(const StudyRequest& request) {
  const Portrait canonical = follow(request, "hmc");
  const Portrait micro = follow(request, "mchmc");
  const Series circles = levels_of({0.7, 1.4, 2.1, 2.8}, [](double radius, double x) {
    return std::sqrt(square(radius) - square(x) + 1e-12);
  });
  const Series bells =
      levels_of({0.5, 1, 1.5}, [](double top, double x) { return top * std::exp(-square(x) / 4); });
  const char* x_label = "|x|, signed as x[0]";
  const char* y_label = "|Π|, signed as Π[0]";
  const std::string settings = fmt::format("set xrange [-{0}:{0}]; set key below height 1", kReach);
  const Series truth =
      Series::of("truth", Style::kLine, Colour::kBlack, tabulate(-kReach, kReach, unit_normal));

  StudyResult result;
  add_figure(result, "phase-space",
             {{"canonical: many energies",
               x_label,
               y_label,
               settings,
               {circles, Series::of("HMC", Style::kDots, Colour::kOrange, canonical.path)}},
              {"microcanonical: one energy",
               x_label,
               y_label,
               settings,
               {bells, Series::of("MCHMC", Style::kDots, Colour::kBlue, micro.path)}},
              {"the same marginal",
               "x[0]",
               "density",
               settings,
               {truth, Series::of("HMC", Style::kMarkers, Colour::kOrange, canonical.marginal),
                Series::of("MCHMC, weighted", Style::kMarkers, Colour::kBlue, micro.marginal)}}},
             {.columns = 3, .height = 440});
  for (const auto& [name, portrait] : {std::pair{"hmc", &canonical}, {"mchmc", &micro}}) {
    const double distance = total_variation(portrait->marginal, unit_normal);
    result.json["rows"].push_back({{"sampler", name}, {"total_variation", distance}});
    result.text += fmt::format("{}: {:.4f} from the truth in total variation\n", name, distance);
  }
  return result;
}

const Registration kRegistration({.name = "phase-space",
                                  .summary = "canonical and microcanonical phase portraits",
                                  .options = {},
                                  .run = run_study});

}  // namespace mchmc::detail::phase_space_study
