#include <mchmc/stored_run.hpp>

#include <fmt/format.h>

#include <algorithm>

#include <mchmc/errors.hpp>
#include "host/job/selection.hpp"
#include "host/report/figures.hpp"
#include "host/report/stored_histograms.hpp"
#include "host/report/unwatched.hpp"

namespace mchmc {

using namespace detail;

namespace {

/// The quantiles that every summary has, which are the last of its figures.
constexpr std::array kStoredShares = {0.05, 0.5, 0.95};

/// NaN where the run is too short to have been so far out.
double quantile_from(const Histogram& histogram, const Parameter& parameter, double share) {
  if (parameter.q05 == parameter.q95 && !(parameter.sd > 0 && parameter.ess > 0)) {
    return parameter.q50;  // It is a constant.
  }
  const double samples_beyond = std::min(share, 1 - share) * parameter.ess;
  return samples_beyond < 1 ? NAN : histogram.quantile(share);
}

/// Puts the wanted quantiles in the place of the stored ones.
void replace_quantiles(FigureTable& table, const std::vector<double>& shares,
                       const std::filesystem::path& folder, const Summary& summary) {
  const auto first_stored = table.columns.end() - kStoredShares.size();
  const std::vector<FigureColumn> stored(first_stored, table.columns.end());
  table.columns.erase(first_stored, table.columns.end());

  std::vector<Histogram> histograms;
  for (const double share : shares) {
    if (const auto* known = std::ranges::find(kStoredShares, share); known != kStoredShares.end()) {
      table.columns.push_back(stored[known - kStoredShares.begin()]);
      continue;
    }
    if (histograms.empty()) {
      histograms = stored_histograms(folder, summary);
    }
    FigureColumn column = {fmt::format("q{:02g}", 100 * share), stored.front().table_format, {}};
    for (std::size_t i = 0; i < histograms.size(); ++i) {
      column.figures.push_back(quantile_from(histograms[i], summary.parameters[i], share));
    }
    table.columns.push_back(std::move(column));
  }
}

}  // namespace

std::string load_table(const std::filesystem::path& folder, const TableOptions& options) {
  for (const double share : options.quantiles) {
    if (!(share > 0 && share < 1)) {
      throw InputError(fmt::format(
          "TableOptions::quantiles must lie between 0 and 1, such as 0.025, not {}", share));
    }
  }
  const Summary summary = load_summary(folder);
  FigureTable table = figures_of(summary.parameters);
  replace_quantiles(table, options.quantiles, folder, summary);
  mark_generated(summary, table);
  if (!options.only.empty()) {
    const std::vector<int> places = select_values(
        split_names(options.only), EntryNames::of(summary.variables), "TableOptions::only");
    table = rows_at(places, table, summary);
  }
  const std::string text = formatted(table, options.format);
  return options.format == TableFormat::kText ? text + account_of_run(summary) : text;
}

}  // namespace mchmc
