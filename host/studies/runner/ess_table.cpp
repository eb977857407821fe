#include "host/studies/runner/ess_table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <mchmc/errors.hpp>
#include "host/studies/runner/figure.hpp"
#include "host/studies/runner/follower.hpp"

namespace mchmc::detail {
namespace {

constexpr const char* kLine = "{:<23}{:<21}{:>10}{:>22}{:>9}{:>9}{:>9}{}\n";

double least_ess(const Efficiency& efficiency) {
  return kSamplesAtTheMark / static_cast<double>(efficiency.budget);
}

Average fresh_average(const Efficiency& efficiency) {
  return average_of(efficiency.fresh.size() > 0 ? efficiency.fresh : efficiency.ess);
}

Json json_of(const EssCell& cell) {
  const Efficiency& efficiency = cell.efficiency;
  const Average fresh = fresh_average(efficiency);
  Json row = {{"method", cell.method},
              {"target", cell.target},
              {"ess", efficiency.ess.mean()},
              {"ess_error", average_of(efficiency.ess).error},
              {"ess_fresh", fresh.mean},
              {"ess_fresh_error", fresh.error},
              {"paper", cell.paper},
              {"budget", efficiency.budget},
              {"below", fresh.mean > 0 ? NAN : least_ess(efficiency)},
              {"fresh_seeds", efficiency.fresh.size()},
              {"fresh_seeds_crossed", (efficiency.fresh > 0).count()},
              {"step_size", efficiency.setting.step_size},
              {"decoherence_length", efficiency.setting.length},
              {"is_on_edge", efficiency.is_on_edge},
              {"tuning_gradients", efficiency.tuning_gradients}};
  if (cell.chains > 1) {
    row["ess_fresh_by_one_chain"] = fresh.mean * cell.chains;
  }
  return row;
}

std::string text_of(const EssCell& cell) {
  const Efficiency& efficiency = cell.efficiency;
  const std::string below = fmt::format("<{:.2g}", least_ess(efficiency));
  const Average fresh = fresh_average(efficiency);
  const Eigen::ArrayXd& seeds = efficiency.fresh.size() > 0 ? efficiency.fresh : efficiency.ess;
  std::string notes = efficiency.is_on_edge ? "  (on the grid's edge)" : "";
  if (cell.chains > 1 && fresh.mean > 0) {
    notes += fmt::format("  ({:.2g} by one chain's gradients)", fresh.mean * cell.chains);
  }
  return fmt::format(
      kLine, cell.target, cell.method,
      efficiency.ess.mean() > 0 ? fmt::format("{:.3g}", efficiency.ess.mean()) : below,
      fresh.mean > 0 ? fmt::format("{:.3g} +- {:.1g}", fresh.mean, fresh.error) : below,
      fmt::format("{}/{}", (seeds > 0).count(), seeds.size()),
      std::isnan(cell.paper) ? "" : fmt::format("{:g}", cell.paper), efficiency.budget, notes);
}

Panel panel_of(const std::vector<EssCell>& cells, const std::string& target) {
  Series paper = {"paper", Style::kSideways, Colour::kBlack};
  Series first = {"first seeds", Style::kSideways, Colour::kRed};
  Series fresh = {"fresh seeds", Style::kSideways, Colour::kBlue};
  Series limits = {"upper limit", Style::kUpperLimits, Colour::kBlue};
  std::vector<std::string> tics;
  for (const EssCell& cell : cells) {
    if (cell.target != target) {
      continue;
    }
    const auto place = static_cast<double>(tics.size());
    tics.push_back(fmt::format("{} {}", gnuplot_string(cell.method), place));
    const Average average = fresh_average(cell.efficiency);
    if (cell.paper > 0) {
      paper.data.push_back({cell.paper, place - 0.2});
    }
    if (cell.efficiency.ess.mean() > 0) {
      first.data.push_back({cell.efficiency.ess.mean(), place});
    }
    if (average.mean == 0) {
      limits.data.push_back({least_ess(cell.efficiency), place + 0.2});
    } else if (cell.efficiency.fresh.size() > 0) {
      fresh.data.push_back(
          {average.mean, place + 0.2, average.mean - average.error, average.mean + average.error});
    }
  }
  const std::string settings = fmt::format(
      "set logscale x; set format x '10^{{%T}}'; set xrange [5e-7:0.5]; set yrange [{}:-0.6]\n"
      "set ytics ({}); set grid ytics; set key below height 1 font ',9' maxrows 2",
      static_cast<double>(tics.size()) - 0.4, fmt::join(tics, ", "));
  return {target, "ESS per gradient", "", settings, {paper, first, fresh, limits}};
}

}  // namespace

void add_nuts_cell(std::vector<EssCell>& cells, const StudyRequest& request,
                   std::string_view target, TuningCost cost, double paper) {
  if (const NutsResults::Row* row = request.nuts.row(target)) {
    const Efficiency efficiency = {
        .ess = cost == TuningCost::kFree ? row->ess : row->ess_with_warmup,
        .fresh = {},
        .budget = row->budget};
    cells.push_back({"nuts", std::string(target), efficiency, paper});
  }
}

StudyResult ess_table(const std::string& name, const std::vector<EssCell>& cells,
                      const std::string& remarks) {
  if (cells.empty()) {
    throw InputError(remarks.substr(0, remarks.size() - 1));
  }
  StudyResult result;
  result.text = fmt::format(kLine, "target", "method", "ESS", "on fresh seeds", "crossed", "paper",
                            "budget", "");
  std::vector<Panel> panels;
  for (const EssCell& cell : cells) {
    result.json["rows"].push_back(json_of(cell));
    result.text += text_of(cell);
    if (panels.empty() || panels.back().title != cell.target) {
      panels.push_back(panel_of(cells, cell.target));
    }
  }
  result.text += remarks;
  const int methods = static_cast<int>(cells.size() / panels.size());
  add_figure(result, name, panels, {.columns = 3, .width = 440, .height = 170 + 28 * methods});
  return result;
}

}  // namespace mchmc::detail
