#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

#include <mchmc/summary.hpp>
#include <mchmc/version.hpp>
#include "host/files/csv_field.hpp"
#include "host/job/job_file.hpp"

namespace mchmc {
namespace {

using Json = nlohmann::ordered_json;

constexpr int kSummaryFormat = 1;
constexpr std::size_t kMostRowsShown = 60;

struct Column {
  const char* name;
  double Parameter::*figure;
  const char* table_format;  // null for a column that the table leaves out
};

constexpr std::array kColumns = {
    Column{"mean", &Parameter::mean, "{:.5g}"},
    Column{"sd", &Parameter::sd, "{:.4g}"},
    Column{"second_moment", &Parameter::second_moment, nullptr},
    Column{"mcse_mean", &Parameter::mcse_mean, "{:.2g}"},
    Column{"mcse_sd", &Parameter::mcse_sd, "{:.2g}"},
    Column{"ess", &Parameter::ess, "{:.0f}"},
    Column{"rhat", &Parameter::rhat, "{:.3f}"},
    Column{"q05", &Parameter::q05, "{:.4g}"},
    Column{"q50", &Parameter::q50, "{:.4g}"},
    Column{"q95", &Parameter::q95, "{:.4g}"},
};

std::string shown(const char* format, double figure, const char* if_missing = "-") {
  return std::isfinite(figure) ? fmt::format(fmt::runtime(format), figure) : if_missing;
}

/// Names to the left, and figures to the right.
std::string aligned(const std::vector<std::vector<std::string>>& rows) {
  std::vector<std::size_t> widths(rows.front().size());
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      widths[i] = std::max(widths[i], row[i].size());
    }
  }
  std::string text;
  for (const auto& row : rows) {
    text += fmt::format("{:<{}}", row[0], row.size() > 1 ? widths[0] : 1);
    for (std::size_t i = 1; i < row.size(); ++i) {
      text += fmt::format("  {:>{}}", row[i], widths[i]);
    }
    text += '\n';
  }
  return text;
}

std::string parameter_table(const std::vector<Parameter>& parameters) {
  const auto row_of = [](std::string name, auto cell) {
    std::vector<std::string> row = {std::move(name)};
    for (const Column& column : kColumns) {
      if (column.table_format != nullptr) {
        row.push_back(cell(column));
      }
    }
    return row;
  };
  std::vector<std::vector<std::string>> rows;
  rows.push_back(row_of("name", [](const Column& column) { return column.name; }));
  const std::size_t shown_at_each_end = parameters.size() > kMostRowsShown ? 10 : kMostRowsShown;
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    if (i < shown_at_each_end || parameters.size() - i <= shown_at_each_end) {
      rows.push_back(row_of(parameters[i].name, [&](const Column& column) {
        return shown(column.table_format, parameters[i].*column.figure);
      }));
    } else if (i == shown_at_each_end) {
      rows.push_back({"..."});
    }
  }
  std::string text = aligned(rows);
  if (parameters.size() > kMostRowsShown) {
    text += fmt::format("--out DIR or --json gives all {} parameters\n", parameters.size());
  }
  return text;
}

}  // namespace

std::string to_json(const Summary& summary) {
  Json parameters = Json::array();
  for (const Parameter& parameter : summary.parameters) {
    Json& entry = parameters.emplace_back(Json{{"name", parameter.name}});
    for (const Column& column : kColumns) {
      entry[column.name] = parameter.*column.figure;
    }
  }
  Json warnings = Json::array();
  for (const Warning& warning : summary.warnings) {
    warnings.push_back({{"code", warning.code}, {"message", warning.message}});
  }
  // The library writes NaN as null.
  const Json object = {
      {"format", kSummaryFormat},
      {"version", version()},
      {"job", detail::to_job_file(summary.job)},
      {"backend", summary.job.backend.value_or("")},
      {"hardware", summary.hardware},
      {"precision", summary.job.precision.value_or("")},
      {"chains", summary.job.chains.value_or(0)},
      {"steps", summary.steps},
      {"draws_per_chain", summary.draws_per_chain},
      {"preconditioner", summary.preconditioner},
      {"step_size", summary.step_size},
      {"decoherence_length", summary.decoherence_length},
      {"energy_error_variance_per_dim", summary.energy_error_variance_per_dim},
      {"acceptance_rate", summary.acceptance_rate},
      {"likely_variance_bias", summary.likely_variance_bias},
      {"failed_steps", summary.failed_steps},
      {"divergent_steps", summary.divergent_steps},
      {"gradients_per_chain",
       {{"warmup", summary.warmup.gradients_per_chain},
        {"sampling", summary.sampling.gradients_per_chain}}},
      {"seconds", {{"warmup", summary.warmup.seconds}, {"sampling", summary.sampling.seconds}}},
      {"b2", summary.b2},
      {"parameters", parameters},
      {"drawn_parameters", summary.drawn_parameters},
      {"warnings", warnings},
      {"notes", summary.notes},
      {"codings", summary.codings},
  };
  return object.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

std::string to_csv(const Summary& summary) {
  std::string text = "name";
  for (const Column& column : kColumns) {
    text += fmt::format(",{}", column.name);
  }
  text += '\n';
  for (const Parameter& parameter : summary.parameters) {
    text += detail::csv_field(parameter.name);
    for (const Column& column : kColumns) {
      text += ',' + shown("{}", parameter.*column.figure, "");
    }
    text += '\n';
  }
  return text;
}

std::string to_table(const Summary& summary) {
  const Job& job = summary.job;
  std::string text = parameter_table(summary.parameters);
  text +=
      fmt::format("\n{}: {} with {}, {} chain{} in {} on {}\n", job.target.value_or("model"),
                  job.sampler.value_or("-"), job.integrator.value_or("-"), job.chains.value_or(0),
                  job.chains == 1 ? "" : "s", job.precision.value_or("-"), summary.hardware);
  text +=
      fmt::format("step size {:.3g}, decoherence length {}, preconditioner {}\n", summary.step_size,
                  shown("{:.3g}", summary.decoherence_length), summary.preconditioner);
  text += shown("acceptance {:.2f}, ", summary.acceptance_rate, "");
  text += shown("likely bias of variances {:.2g}%, ", 100 * summary.likely_variance_bias, "");
  text += fmt::format("failed steps {}, divergent steps {}\n", summary.failed_steps,
                      summary.divergent_steps);
  text += fmt::format("gradients a chain: {} in warm-up ({:.2f} s), {} in sampling ({:.2f} s)\n",
                      summary.warmup.gradients_per_chain, summary.warmup.seconds,
                      summary.sampling.gradients_per_chain, summary.sampling.seconds);
  return text + shown("error against the truth: b2 = {:.3g}\n", summary.b2, "");
}

}  // namespace mchmc
