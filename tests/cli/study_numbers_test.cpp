// Every study runs once with --quick, and its numbers are checked.
//
// Each sd here was measured over 16 seeds. An expected value is measured too, unless a comment
// derives it or gives it as the paper's.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <numeric>
#include <sstream>

#include "host/job/names.hpp"
#include "host/studies/study.hpp"
#include "tests/support/ensembles.hpp"
#include "tests/support/program.hpp"

namespace mchmc::testing::study_numbers {
namespace {

using nlohmann::json;
using ::testing::HasSubstr;
using ::testing::StartsWith;

constexpr double kSds = 4.5;
/// The CSV files have five or six digits.
constexpr double kRounding = 1e-4;
/// The paper counts this many effective samples where b₂ falls below 0.1.
constexpr double kSamplesAtCrossing = 200;

struct Output {
  json result;
  std::string csv;
};

// Comparing

struct Expected {
  double value;
  double sd;
};

/// For a figure that scatters by a factor.
struct ExpectedScale {
  double value;
  double log_sd;
};

void expect_near(std::string_view what, double figure, Expected expected) {
  EXPECT_NEAR(figure, expected.value, kSds * expected.sd) << what;
}

void expect_scale(std::string_view what, double figure, ExpectedScale expected) {
  EXPECT_NEAR(std::log(figure / expected.value), 0, kSds * expected.log_sd)
      << what << " is " << figure << ", and should be near " << expected.value;
}

void expect_same(std::string_view what, double figure, double exact) {
  EXPECT_NEAR(figure, exact, kRounding * std::abs(exact)) << what;
}

/// The mean of no values is NaN, which fails every comparison.
double mean_of(const std::vector<double>& values) {
  return std::reduce(values.begin(), values.end()) / static_cast<double>(values.size());
}

double geometric_mean_of(std::vector<double> values) {
  for (double& value : values) {
    value = std::log(value);
  }
  return std::exp(mean_of(values));
}

double correlation_of(const std::vector<double>& first, const std::vector<double>& second) {
  const Eigen::ArrayXd a = Eigen::ArrayXd::Map(first.data(), std::ssize(first)) - mean_of(first);
  const Eigen::ArrayXd b = Eigen::ArrayXd::Map(second.data(), std::ssize(second)) - mean_of(second);
  return (a * b).sum() / std::sqrt(a.square().sum() * b.square().sum());
}

// Reading

/// Keys, and the values that a row must have under them.
using Filter = std::map<std::string, json>;

std::vector<double> figures_in(const json& rows, const char* key, const Filter& filter) {
  std::vector<double> figures;
  for (const json& row : rows) {
    const auto is_met = [&](const auto& wanted) { return row.at(wanted.first) == wanted.second; };
    if (std::ranges::all_of(filter, is_met)) {
      figures.push_back(row.at(key).get<double>());
    }
  }
  return figures;
}

/// Of the one row that passes the filter.
double figure_in(const json& rows, const char* key, const Filter& filter) {
  const std::vector<double> figures = figures_in(rows, key, filter);
  EXPECT_EQ(figures.size(), 1U) << "rows with " << json(filter);
  return figures.empty() ? NAN : figures.front();
}

double exponent_of(const Output& output, const std::string& law) {
  return figure_in(output.result.at("laws"), "exponent", {{"law", law}});
}

/// The numbers that follow `labels`, in each line that starts so.
std::vector<std::vector<double>> numbers_after(const std::string& labels, const std::string& csv) {
  std::vector<std::vector<double>> rows;
  std::istringstream lines(csv);
  for (std::string line; std::getline(lines, line);) {
    if (!line.starts_with(labels + ',')) {
      continue;
    }
    std::vector<double>& numbers = rows.emplace_back();
    std::istringstream fields(line.substr(labels.size() + 1));
    for (std::string field; std::getline(fields, field, ',');) {
      numbers.push_back(std::stod(field));
    }
  }
  EXPECT_FALSE(rows.empty()) << "no line starts with " << labels;
  return rows;
}

struct PlottedPoint {
  double x;
  double y;
  double low;  // or the value of a map's tile
};

/// A title with a comma must have its quotes.
std::vector<PlottedPoint> plotted(const Output& output, const std::string& panel,
                                  const std::string& series) {
  std::vector<PlottedPoint> points;
  const std::string labels = panel + ',' + series;
  for (const std::vector<double>& numbers : numbers_after(labels, output.csv)) {
    points.push_back({numbers.at(0), numbers.at(1), numbers.at(2)});
  }
  return points;
}

// The studies

/// The last tiles of a map, where the bias stands above the noise and is still of leading order.
std::vector<PlottedPoint> settled_tiles(const Output& output, const std::string& map) {
  constexpr double kSteps = 20'000;
  constexpr double kLeastStepSize = 4;
  constexpr double kGreatestStepSize = 10;
  std::vector<PlottedPoint> tiles = plotted(output, map, map);
  std::erase_if(tiles, [](const PlottedPoint& tile) {
    return tile.y < kSteps || tile.x < kLeastStepSize || tile.x > kGreatestStepSize;
  });
  return tiles;
}

void check_bias_variance(const Output& output) {
  // The paper has 8.
  const json& best = output.result.at("best").at(0);
  expect_scale("the best step size", best.at("step_size"), {.value = 7.1, .log_sd = 0.082});
  expect_scale("its steps to b₂ = 0.1", best.at("steps"), {.value = 670, .log_sd = 0.067});
  // Higher orders add a little to the paper's 4.
  expect_near("the squared bias's exponent", exponent_of(output, "b1^2 against step size"),
              {.value = 4.1, .sd = 0.06});

  std::vector<double> biases;
  for (const auto& [step_size, steps, bias] : settled_tiles(output, "bias |b₁|")) {
    biases.push_back(bias / (step_size * step_size));
  }
  expect_scale("b₁/ε²", geometric_mean_of(biases), {.value = 8.43e-4, .log_sd = 0.007});

  // A damped oscillator has σ² = 2(L + d/L)/distance. That is 40/distance, and ours is 4% less.
  std::vector<double> scatters;
  for (const auto& [step_size, steps, scatter] : settled_tiles(output, "scatter σ")) {
    scatters.push_back(scatter * scatter * step_size * steps);
  }
  expect_scale("σ² × distance", geometric_mean_of(scatters), {.value = 38.4, .log_sd = 0.021});
}

void check_bounces(const Output& output) {
  constexpr double kDimension = 200;
  constexpr double kDistance = 2000;
  EXPECT_EQ(output.result.at("budget"), kDistance);
  const auto last_b2 = [&](const json& length) {
    return figure_in(output.result.at("rows"), "last_b2", {{"decoherence_length", length}});
  };

  // Frequent bounces make a diffusion, in which x² is forgotten over a distance of d/L.
  for (const double length : {2.0, 8.0}) {
    const double memory = kDimension / length / kDistance;
    const double by_diffusion = std::sqrt(4 * memory * (1 - memory));
    expect_scale(fmt::format("b₂ at L = {}", length), last_b2(length),
                 {.value = by_diffusion, .log_sd = 0.023});
  }
  expect_near("b₂ at the best L", last_b2(30), {.value = 0.173, .sd = 0.002});
  expect_near("b₂ at too long an L", last_b2(500), {.value = 0.717, .sd = 0.01});
  // An undisturbed chain stays in a plane. Its second moments are exponential, so b₂ is about 1.
  expect_near("b₂ without bounces", last_b2(nullptr), {.value = 0.985, .sd = 0.012});
}

void check_cauchy(const Output& output) {
  const json& result = output.result;
  expect_scale("the effective samples", result.at("effective_samples"),
               {.value = 16, .log_sd = 0.094});
  expect_scale("those of half steps", result.at("effective_samples_half_steps"),
               {.value = 12.7, .log_sd = 0.043});
  expect_near("the total variation", result.at("total_variation"), {.value = 0.05, .sd = 0.011});

  // The mean of n entropies has a squared error of π²/3n. The paper rounds that by 0.3%.
  constexpr double kEntropyVariance = std::numbers::pi * std::numbers::pi / 3;
  const auto errors = plotted(output, "1000 Cauchy variables", "MCLMC: median and quartiles");
  ASSERT_FALSE(errors.empty());
  const double samples = kEntropyVariance / errors.back().y;
  EXPECT_NEAR(result.at("effective_samples").get<double>(), samples, 0.005 * samples);

  // The total variation must be that from the exact law of |x|, whose distribution is 2·atan/π.
  constexpr double kBinWidth = 0.5;
  constexpr double kQuadratureError = 5e-4;
  double distance = 0;
  for (const PlottedPoint& bin : plotted(output, "the first of them", "MCLMC")) {
    const double angle = std::atan(bin.x + kBinWidth / 2) - std::atan(bin.x - kBinWidth / 2);
    distance += std::abs(bin.y * kBinWidth - 2 * angle / std::numbers::pi) / 2;
  }
  EXPECT_NEAR(result.at("total_variation").get<double>(), distance, kQuadratureError);
}

void check_cold_start(const Output& output) {
  constexpr double kArrived = 0.01;
  const std::map<std::string, Expected> costs = {{"banana", {.value = 18, .sd = 1.2}},
                                                 {"icg", {.value = 21.3, .sd = 1}},
                                                 {"rosenbrock", {.value = 126, .sd = 5}}};
  for (const auto& [target, expected] : costs) {
    const double cost =
        figure_in(output.result.at("rows"), "gradients_per_chain", {{"target", target}});
    expect_near(target, cost, expected);
    // The cost is that of the first snapshot below the mark.
    const auto course = numbers_after(target, output.csv);
    const auto arrival = std::ranges::find_if(
        course, [](const std::vector<double>& snapshot) { return snapshot.at(1) < kArrived; });
    ASSERT_NE(arrival, course.end()) << target;
    EXPECT_EQ(arrival->at(0), cost) << target;
  }

  // The banana's x₀ starts with twice its sd, so b²max = (4 − 1)²/2.
  expect_near("the first error", numbers_after("banana", output.csv).at(0).at(1),
              {.value = 4.5, .sd = 0.34});
}

void check_condition(const Output& output) {
  // The exponent is the paper's.
  expect_near("the exponent", exponent_of(output, "ESS against kappa, grid-tuned"),
              {.value = -0.38, .sd = 0.026});

  // These are of both tunings together. At κ = 100, the paper's finer grid has 0.075.
  const std::map<int, ExpectedScale> efficiencies = {{1, {.value = 0.29, .log_sd = 0.086}},
                                                     {10, {.value = 0.16, .log_sd = 0.093}},
                                                     {100, {.value = 0.064, .log_sd = 0.11}}};
  for (const auto& [kappa, expected] : efficiencies) {
    const std::vector<double> ess = figures_in(output.result.at("rows"), "ess", {{"kappa", kappa}});
    EXPECT_EQ(ess.size(), 2U);
    expect_scale(fmt::format("the ESS at κ = {}", kappa), geometric_mean_of(ess), expected);
  }
}

/// The a of Var E/d = a·ε⁴, from the smaller half of the step sizes.
double energy_coefficient(const Output& output, const std::string& target) {
  const auto curve = plotted(output, "markers: the best ε of a grid", target);
  std::vector<double> coefficients;
  for (std::size_t i = 0; i < curve.size() / 2; ++i) {
    coefficients.push_back(curve[i].y / std::pow(curve[i].x, 4));
  }
  return geometric_mean_of(coefficients);
}

void check_energy(const Output& output) {
  // The paper's exponent is 4. Higher orders add to it on the stiffer targets.
  const std::map<std::string, Expected> exponents = {{"bimodal", {.value = 4, .sd = 0.11}},
                                                     {"icg", {.value = 4.19, .sd = 0.053}},
                                                     {"rosenbrock", {.value = 4.6, .sd = 0.18}}};
  for (const auto& [target, expected] : exponents) {
    expect_near(target, exponent_of(output, "Var E against step size, " + target), expected);
  }
  expect_scale("icg's coefficient", energy_coefficient(output, "icg"),
               {.value = 2.05e-5, .log_sd = 0.072});
  expect_scale("bimodal's coefficient", energy_coefficient(output, "bimodal"),
               {.value = 1.54e-6, .log_sd = 0.095});

  // The paper has Var E/d = 0.001 at the best ε, whatever d. A quick grid finds only its order.
  std::vector<double> variances;
  for (const PlottedPoint& point : plotted(output, "at the best ε of a grid", "gaussian")) {
    variances.push_back(point.y);
  }
  expect_scale("Var E/d at the best ε", geometric_mean_of(variances),
               {.value = 0.001, .log_sd = 0.41});
}

void check_ergodicity(const Output& output) {
  const json& result = output.result;
  // L is the root of the sum of 50 variances, which lie evenly from 0.01 to 1.
  expect_same("L", result.at("decoherence_length"), std::sqrt(50 * (0.01 + 1) / 2));
  const json& start = result.at("esh").at(0);
  EXPECT_EQ(start, result.at("mchmc").at(0)) << "the samplers must start alike";
  expect_near("MMD² at the start", start.at("mmd2"), {.value = 0.265, .sd = 0.012});

  // ESH stalls at the paper's b₂.
  const json& esh = result.at("esh").back();
  expect_near("ESH's b₂", esh.at("b2"), {.value = 0.70, .sd = 0.049});
  expect_near("ESH's MMD²", esh.at("mmd2"), {.value = 0.007, .sd = 0.0014});

  // MCHMC's last points are as good as exact draws.
  const json& mchmc = result.at("mchmc").back();
  const double noise = std::sqrt(2 / result.at("chains").get<double>());
  expect_near("MCHMC's snapshot", mchmc.at("b2_snapshot"), {.value = noise, .sd = 0.011});
  expect_near("MCHMC's MMD²", mchmc.at("mmd2"), {.value = 0, .sd = 0.0014});
  expect_near("MCHMC's b₂", mchmc.at("b2"), {.value = 0.15, .sd = 0.024});
}

/// Few chains cross within a quick budget, so a table's ESS can only be held to its own counts.
void expect_ess_fits_crossings(const json& rows) {
  for (const json& row : rows) {
    SCOPED_TRACE(row.dump());
    const double least_ess = kSamplesAtCrossing / row.at("budget").get<double>();
    const double ess = row.at("ess_fresh");
    const double crossed = row.at("fresh_seeds_crossed");
    if (crossed == 0) {
      EXPECT_EQ(ess, 0);
      EXPECT_EQ(row.at("below"), least_ess);
    } else {
      EXPECT_GE(ess, least_ess * crossed / row.at("fresh_seeds").get<double>());
      EXPECT_TRUE(row.at("below").is_null());
    }
  }
}

void check_hamiltonians(const Output& output) {
  constexpr std::size_t kTargets = 4;
  constexpr std::size_t kHamiltonians = 8;
  const json& rows = output.result.at("rows");
  EXPECT_EQ(rows.size(), kTargets * kHamiltonians);
  expect_ess_fits_crossings(rows);

  // The divisor d − q hardly matters on a 100-d normal, so all Hamiltonians share one step size.
  const std::vector<double> on_icg = figures_in(rows, "step_size", {{"target", "icg"}});
  expect_scale("ε on icg", geometric_mean_of(on_icg), {.value = 2.5, .log_sd = 0.097});

  // A greater q draws the chains to high density. That is the funnel's neck, where ε must shrink.
  const std::map<std::string, ExpectedScale> on_funnel = {
      {"q = -16", {.value = 0.96, .log_sd = 0.19}},
      {"q = 2", {.value = 0.31, .log_sd = 0.19}},
      {"q = 4", {.value = 0.12, .log_sd = 0.22}},
      {"q = 8", {.value = 0.058, .log_sd = 0.26}},
      {"relativistic", {.value = 0.6, .log_sd = 0.19}}};
  for (const auto& [method, expected] : on_funnel) {
    const Filter cell = {{"target", "funnel"}, {"method", method}};
    expect_scale("ε on funnel, " + method, figure_in(rows, "step_size", cell), expected);
  }
}

void check_marginals(const Output& output) {
  const json& rows = output.result.at("rows");
  const auto distance = [&](const char* target, const char* coordinate) {
    return figure_in(rows, "total_variation", {{"target", target}, {"coordinate", coordinate}});
  };
  expect_near("rosenbrock's x", distance("rosenbrock", "x[0]"), {.value = 0.017, .sd = 0.0033});
  expect_near("rosenbrock's y", distance("rosenbrock", "y[0]"), {.value = 0.017, .sd = 0.0036});
  // The tuned step cannot enter the neck.
  expect_near("funnel", distance("funnel", "θ"), {.value = 0.104, .sd = 0.01});

  // The second mode has a fifth of the mass. Tuned steps find half of it, and short ones little.
  expect_near("bimodal", distance("bimodal", "x[0]"), {.value = 0.1, .sd = 0.019});
  expect_near("bimodal with short steps",
              figure_in(rows, "total_variation_short_steps", {{"target", "bimodal"}}),
              {.value = 0.195, .sd = 0.0041});
}

/// From the least to the greatest energy on a path through a unit normal.
double energy_range(const std::vector<PlottedPoint>& path, double (*kinetic_energy)(double)) {
  double least = HUGE_VAL;
  double greatest = -HUGE_VAL;
  for (const PlottedPoint& point : path) {
    const double energy = point.x * point.x / 2 + kinetic_energy(std::abs(point.y));
    least = std::min(least, energy);
    greatest = std::max(greatest, energy);
  }
  return greatest - least;
}

double second_moment_of(const std::vector<PlottedPoint>& density) {
  const double width = density.at(1).x - density.at(0).x;
  double moment = 0;
  for (const PlottedPoint& bin : density) {
    moment += bin.x * bin.x * bin.y * width;
  }
  return moment;
}

void check_phase_space(const Output& output) {
  const auto distance = [&](const char* sampler) {
    return figure_in(output.result.at("rows"), "total_variation", {{"sampler", sampler}});
  };
  expect_near("HMC's total variation", distance("hmc"), {.value = 0.0144, .sd = 0.0031});
  expect_near("MCHMC's total variation", distance("mchmc"), {.value = 0.0115, .sd = 0.0022});

  // Both marginals are unit normals. Without its weights, MCHMC's would have a variance of 2.
  const std::string panel = "the same marginal";
  expect_near("HMC's variance", second_moment_of(plotted(output, panel, "HMC")),
              {.value = 1, .sd = 0.03});
  expect_near("MCHMC's variance", second_moment_of(plotted(output, panel, "\"MCHMC, weighted\"")),
              {.value = 1, .sd = 0.016});

  // HMC visits many energies. MCHMC keeps one, with the kinetic energy d·ln|Π|.
  const auto canonical = [](double momentum) { return momentum * momentum / 2; };
  const auto logarithmic = [](double momentum) { return 2 * std::log(momentum); };
  expect_scale("HMC's range of energies",
               energy_range(plotted(output, "canonical: many energies", "HMC"), canonical),
               {.value = 3.9, .log_sd = 0.3});
  expect_scale("MCHMC's range of energies",
               energy_range(plotted(output, "microcanonical: one energy", "MCHMC"), logarithmic),
               {.value = 0.0016, .log_sd = 0.34});
}

void check_scaling(const Output& output) {
  const json& rows = output.result.at("rows");

  // On a unit normal the paper has ε = 0.8√d, L = √d, and an ESS that does not depend on d.
  for (const int dimension : {32, 64}) {
    SCOPED_TRACE(fmt::format("d = {}", dimension));
    const auto over_samplers = [&](const char* key) {
      return geometric_mean_of(figures_in(rows, key, {{"target", "gaussian"}, {"dim", dimension}}));
    };
    const double root = std::sqrt(dimension);
    expect_scale("ε/√d", over_samplers("step_size") / root, {.value = 0.7, .log_sd = 0.12});
    expect_scale("L/√d", over_samplers("decoherence_length") / root, {.value = 1, .log_sd = 0.23});
  }
  const std::vector<double> ess = figures_in(rows, "ess_fresh", {{"target", "gaussian"}});
  expect_scale("the ESS", geometric_mean_of(ess), {.value = 0.33, .log_sd = 0.11});

  // An exponent from two dimensions is mostly noise, but it must be that of its rows.
  const Filter series = {{"target", "rosenbrock"}, {"sampler", "mclmc"}};
  const std::vector<double> steps = figures_in(rows, "step_size", series);
  const std::vector<double> lengths = figures_in(rows, "decoherence_length", series);
  EXPECT_NEAR(exponent_of(output, "step size against d, rosenbrock mclmc"),
              std::log2(steps.at(1) / steps.at(0)), kRounding);
  EXPECT_NEAR(exponent_of(output, "L against d, rosenbrock mclmc"),
              std::log2(lengths.at(1) / lengths.at(0)), kRounding);

  // The picture is in units of the width. Half the variances are 1, and half are 6.1.
  const double width = std::sqrt((1 + 6.1) / 2);
  expect_same("ε/σ", plotted(output, "best step size", "rosenbrock mclmc").at(0).y,
              steps.at(0) / width);
}

void check_table1(const Output& output) {
  constexpr std::size_t kTargets = 4;
  const json& rows = output.result.at("rows");
  expect_ess_fits_crossings(rows);

  // The best ε, over all targets together, tells the integrators and the dynamics apart.
  const std::map<std::string, ExpectedScale> step_sizes = {
      {"mclmc-minimal-norm", {.value = 2.15, .log_sd = 0.11}},
      {"mclmc-leapfrog", {.value = 1.3, .log_sd = 0.12}},
      {"mchmc-leapfrog", {.value = 1.33, .log_sd = 0.12}},
      {"newtonian-yoshida", {.value = 1.38, .log_sd = 0.14}},
      {"no-bounce-leapfrog", {.value = 0.97, .log_sd = 0.12}},
      {"esh-leapfrog", {.value = 0.92, .log_sd = 0.095}},
      {"hmc-leapfrog", {.value = 0.112, .log_sd = 0.098}}};
  EXPECT_EQ(rows.size(), kTargets * step_sizes.size());
  for (const auto& [method, expected] : step_sizes) {
    const std::vector<double> best = figures_in(rows, "step_size", {{"method", method}});
    expect_scale("ε of " + method, geometric_mean_of(best), expected);
  }

  // On a normal, the minimal norm allows four times the ε of leapfrog.
  const Filter minimal_norm = {{"target", "icg"}, {"method", "mclmc-minimal-norm"}};
  expect_scale("its ε on icg", figure_in(rows, "step_size", minimal_norm),
               {.value = 9.4, .log_sd = 0.076});

  // The paper's figures must stand beside their own targets.
  EXPECT_THAT(figures_in(rows, "paper", {{"method", "mclmc-leapfrog"}}),
              ::testing::ElementsAre(0.075, 0.047, 0.0031, 0.013));
}

void check_table2(const Output& output) {
  constexpr std::size_t kTargets = 5;
  constexpr double kWarmUpSteps = 200;
  const json& rows = output.result.at("rows");
  EXPECT_EQ(rows.size(), 2 * kTargets);
  expect_ess_fits_crossings(rows);

  // Leapfrog pays one gradient a step, and one at the start.
  const Filter papers = {{"method", "mclmc-leapfrog"}};
  EXPECT_EQ(figures_in(rows, "tuning_gradients", papers), std::vector(kTargets, kWarmUpSteps + 1));
  // Cauchy's figure follows those of two targets that are left out.
  EXPECT_THAT(figures_in(rows, "paper", papers),
              ::testing::ElementsAre(0.075, 0.045, 0.0021, 0.0078, 0.001));

  // The paper's rule seeks Var E/d = 0.0005. By the coefficients of `energy`, these ε have that.
  const auto on = [&](const char* target, const char* method, const char* key) {
    return figure_in(rows, key, {{"target", target}, {"method", method}});
  };
  expect_near("the paper's ε on icg", on("icg", "mclmc-leapfrog", "step_size"),
              {.value = 2.22, .sd = 0.12});
  expect_near("the paper's ε on bimodal", on("bimodal", "mclmc-leapfrog", "step_size"),
              {.value = 4.24, .sd = 0.22});
  expect_near("the paper's L on icg", on("icg", "mclmc-leapfrog", "decoherence_length"),
              {.value = 10, .sd = 0.44});

  expect_near("the default's ε on icg", on("icg", "default", "step_size"),
              {.value = 6.8, .sd = 0.19});
  // So few chains spend half of the steps in the approach, and the others take two gradients.
  expect_near("the default's cost on rosenbrock", on("rosenbrock", "default", "tuning_gradients"),
              {.value = 300, .sd = 2.9});
}

/// A quick run has not settled the volatility's level, σ or ν, but it has found the course.
void check_volatility(const Output& output) {
  constexpr std::size_t kDays = 1000;
  constexpr double kDailyChange = 0.05;
  constexpr double kMedianSize = 0.7064;  // of Student's t with ν = 8
  EXPECT_EQ(output.result.at("is_simulated"), true);
  const std::string panel = "simulated returns";
  const auto truth = plotted(output, panel, "true volatility");
  const auto returns = plotted(output, panel, "size of the return");
  const auto posterior = plotted(output, panel, "volatility: median and quartiles");
  ASSERT_EQ(truth.size(), kDays);

  std::vector<double> true_logs;
  std::vector<double> median_logs;
  std::vector<double> squared_changes;
  double small_returns = 0;
  double yesterday = 0;
  for (std::size_t day = 0; day < kDays; ++day) {
    const double today = std::log(truth[day].y);
    true_logs.push_back(today);
    median_logs.push_back(std::log(posterior.at(day).y));
    squared_changes.push_back(std::pow(today - yesterday, 2));
    small_returns += returns.at(day).y < kMedianSize * truth[day].y ? 1 : 0;
    yesterday = today;
  }

  // These two sds are those of 1000 independent draws.
  expect_near("the simulated σ", std::sqrt(mean_of(squared_changes)),
              {.value = kDailyChange, .sd = kDailyChange / std::sqrt(2 * kDays)});
  expect_near("the share of small returns", small_returns / kDays,
              {.value = 0.5, .sd = 0.5 / std::sqrt(kDays)});
  // This sd is over the sampler's seeds, for the default seed's returns. Other returns differ more.
  expect_near("the median's correlation with the truth", correlation_of(true_logs, median_logs),
              {.value = 0.904, .sd = 0.027});
}

using Check = void (*)(const Output&);

const std::map<std::string, Check>& checks() {
  static const std::map<std::string, Check> by_study = {{"bias-variance", check_bias_variance},
                                                        {"bounces", check_bounces},
                                                        {"cauchy", check_cauchy},
                                                        {"cold-start", check_cold_start},
                                                        {"condition", check_condition},
                                                        {"energy", check_energy},
                                                        {"ergodicity", check_ergodicity},
                                                        {"hamiltonians", check_hamiltonians},
                                                        {"marginals", check_marginals},
                                                        {"phase-space", check_phase_space},
                                                        {"scaling", check_scaling},
                                                        {"table1", check_table1},
                                                        {"table2", check_table2},
                                                        {"volatility", check_volatility}};
  return by_study;
}

class EachStudy : public ::testing::TestWithParam<std::string_view> {};
INSTANTIATE_TEST_SUITE_P(, EachStudy, ::testing::ValuesIn(detail::names_in(detail::studies())),
                         [](const auto& test) { return test_name(std::string(test.param)); });

TEST_P(EachStudy, WritesItsDataAndPictures) {
  const ScratchFolder folder;
  const std::string name(GetParam());
  const Exit exit = shell(folder, "mchmc study " + name + " --quick --backend cpu --out .");
  ASSERT_EQ(exit.status, 0) << exit.err;
  const json result = json::parse(contents_of(folder / (name + ".json")));
  const std::string csv = contents_of(folder / (name + ".csv"));
  EXPECT_EQ(result.at("format"), 1);
  EXPECT_GT(result.size(), 2U) << "it has only its format and version";
  EXPECT_THAT(csv, HasSubstr(","));
  EXPECT_THAT(contents_of(folder / (name + ".png")), StartsWith("\x89PNG"));
  EXPECT_THAT(contents_of(folder / (name + ".svg")), HasSubstr("</svg>"));

  ASSERT_TRUE(checks().contains(name)) << "add a check of its numbers to checks()";
  checks().at(name)({.result = result, .csv = csv});
}

}  // namespace
}  // namespace mchmc::testing::study_numbers
