#include "host/report/run_picture.hpp"

#include <fmt/format.h>

#include <numeric>
#include <set>
#include <span>

#include "host/files/output.hpp"
#include "host/report/figures.hpp"
#include "host/report/plot.hpp"

namespace mchmc::detail {
namespace {

constexpr int kPanelsPerRow = 3;
constexpr std::size_t kMostMarginals = 9;
constexpr int kRowHeight = 230;

constexpr const char* kCourse = R"(set logscale xy
set format x '10^{{%T}}'
set xlabel 'gradients a chain'
set title 'warm-up: distance in ln p'
set ylabel '1 + |median ln p - its last value|'
plot 'run-warmup.csv' skip 1 using 1:(1 + abs($2 - ({last}))) with linespoints linestyle 1
set title 'warm-up: step size'; set ylabel 'ε'
plot 'run-warmup.csv' skip 1 using 1:3 with linespoints linestyle 1
set title 'warm-up: decoherence length'; set ylabel 'L'
plot 'run-warmup.csv' skip 1 using 1:4 with linespoints linestyle 1
unset logscale; unset format x
)";

constexpr const char* kMarginal = R"(set xlabel {name}; set xrange [{low}:{high}]; set xtics {tic}
plot 'run-marginals.csv' skip 1 using ($1 == {index} ? ($2 + $3)/2 : NaN):4:($3 - $2) with boxes linestyle 1
)";

/// The one with the fewest effective samples, and others spread evenly from the first to the last.
std::set<std::size_t> parameters_to_show(const Summary& summary) {
  // Generated values may be many, and would crowd out the others.
  const std::span parameters(summary.parameters.data(), reported_count(summary));
  std::size_t slowest = 0;
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    slowest = parameters[i].ess < parameters[slowest].ess ? i : slowest;
  }
  std::set<std::size_t> shown = {slowest, parameters.size() - 1};
  for (std::size_t k = 0; k < kMostMarginals && shown.size() < kMostMarginals; ++k) {
    shown.insert(k * (parameters.size() - 1) / (kMostMarginals - 1));
  }
  return shown;
}

/// 1, 2 or 5 times a power of ten, for about four tics.
double tic_spacing(double range) {
  const double decade = std::pow(10, std::floor(std::log10(range / 4)));
  const double leading = range / 4 / decade;
  return decade * (leading < 1.2 ? 1 : (leading < 2.6 ? 2 : (leading < 6.5 ? 5 : 10)));
}

/// Appends the bars, a few bins each, and returns the commands that draw them.
std::string add_marginal(std::size_t index, const Outcome& outcome, std::string& table) {
  constexpr int kBinsPerBar = 4;
  const Histogram& histogram = outcome.histograms[index];
  const double total = histogram.total();
  double below = 0;
  double low = NAN;
  double high = NAN;
  for (int bin = 0; bin < kBins; bin += kBinsPerBar) {
    const auto first = histogram.counts.begin() + bin;
    const double share = std::accumulate(first, first + kBinsPerBar, 0.0) / total;
    const double left = histogram.value_at(bin);
    const double right = histogram.value_at(bin + kBinsPerBar);
    if (std::isfinite(right - left) && below + share > 0.002 && below < 0.998) {
      table += fmt::format("{},{},{},{:.5g}\n", index, left, right, share / (right - left));
      low = std::fmin(low, left);
      high = right;
    }
    below += share;
  }
  if (!(high > low)) {
    return "";
  }
  return fmt::format(kMarginal,
                     fmt::arg("name", gnuplot_string(outcome.summary.parameters[index].name)),
                     fmt::arg("low", low), fmt::arg("high", high), fmt::arg("index", index),
                     fmt::arg("tic", tic_spacing(high - low)));
}

}  // namespace

std::optional<std::string> draw_run(const std::filesystem::path& folder, const Outcome& outcome) {
  std::string course = "gradients_per_chain,median_log_density,step_size,decoherence_length\n";
  for (const Milestone& at : outcome.warmup_course) {
    course += fmt::format("{},{},{},{}\n", at.gradients, at.median_log_density, at.step_size,
                          at.decoherence_length);
  }
  write_file(folder / "run-warmup.csv", course);

  std::string commands;
  int panels = 0;
  if (outcome.warmup_course.size() > 1) {
    commands =
        fmt::format(kCourse, fmt::arg("last", outcome.warmup_course.back().median_log_density));
    panels = kPanelsPerRow;
  }
  commands += "unset title; set ylabel 'density'; set yrange [0:*]; unset ytics\n";
  std::string marginals = "parameter,from,to,density\n";
  for (const std::size_t index : parameters_to_show(outcome.summary)) {
    const std::string panel = add_marginal(index, outcome, marginals);
    commands += panel;
    panels += panel.empty() ? 0 : 1;
  }
  write_file(folder / "run-marginals.csv", marginals);

  const int rows = std::max(1, (panels + kPanelsPerRow - 1) / kPanelsPerRow);
  return draw(folder, {"run", 1000, rows * kRowHeight,
                       fmt::format("set multiplot layout {},{}\nunset key\n"
                                   "set style line 1 linecolor rgb blue pointtype 7 pointsize 0.3\n"
                                   "set style fill solid 0.6 noborder\n{}unset multiplot",
                                   rows, kPanelsPerRow, commands)});
}

}  // namespace mchmc::detail
