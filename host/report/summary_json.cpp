// summary.json, written and read.

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include <mchmc/errors.hpp>
#include <mchmc/version.hpp>
#include "host/files/in_file.hpp"
#include "host/files/json.hpp"
#include "host/job/earlier_run.hpp"
#include "host/job/job_file.hpp"
#include "host/report/figures.hpp"
#include "host/report/unwatched.hpp"
#include "targets/entry_names.hpp"
#include "targets/variables.hpp"

namespace mchmc {

using namespace detail;

namespace {

using Json = nlohmann::ordered_json;

/// New keys leave it as it is.
constexpr int kSummaryFormat = 1;

/// JSON has no NaN, and holds null in its place.
double figure_of(const Json& figure) {
  return figure.is_null() ? NAN : figure.get<double>();
}

double figure_in(const Json& object, const char* key) {
  return figure_of(object.at(key));
}

PhaseCost cost_in(const Json& object, const char* phase) {
  return {object.at("gradients_per_chain").at(phase).get<std::int64_t>(),
          figure_in(object.at("seconds"), phase)};
}

void read_parameters(const Json& object, Summary& summary) {
  std::vector<std::string> names;
  for (const Json& entry : object.at("parameters")) {
    Parameter parameter = {entry.at("name").get<std::string>()};
    for (const ParameterFigure& column : kParameterFigures) {
      parameter.*column.figure = figure_in(entry, column.name);
    }
    names.push_back(parameter.name);
    summary.parameters.push_back(std::move(parameter));
  }
  if (!object.contains("variables")) {
    summary.variables = variables_named(names);
    return;
  }
  for (const Json& entry : object.at("variables")) {
    summary.variables.push_back(
        {entry.at("name").get<std::string>(), entry.at("shape").get<std::vector<int>>(),
         entry.at("derived").get<bool>(), entry.value("generated", false),
         entry.value("words", std::vector<std::string>()), entry.value("first_index", 0)});
  }
}

std::vector<double> figures_in(const Json& list) {
  std::vector<double> figures;
  figures.reserve(list.size());
  for (const Json& figure : list) {
    figures.push_back(figure_of(figure));
  }
  return figures;
}

void read_unwatched(const Json& object, Summary& summary) {
  if (!object.contains("unwatched")) {
    return;
  }
  for (const auto& [name, entry] : object.at("unwatched").items()) {
    summary.unwatched.push_back({name, figures_in(entry.at("mean")), figures_in(entry.at("sd"))});
  }
}

/// Every entry of a variable must be a parameter, or have its moments among the unwatched.
void require_figures_of_all(const Summary& summary) {
  const std::vector<int> places = places_of_parameters(summary);
  bool fits = places.size() == summary.parameters.size();
  for (const EntryNames::Block& block : EntryNames::of(summary.variables).blocks) {
    const int size = block.end - block.first;
    const auto unwatched =
        std::ranges::find(summary.unwatched, block.variable.name, &UnwatchedVariable::name);
    if (unwatched != summary.unwatched.end()) {
      fits = fits && std::ssize(unwatched->means) == size && std::ssize(unwatched->sds) == size;
    } else {
      const auto first = std::ranges::lower_bound(places, block.first);
      fits = fits && std::ranges::lower_bound(places, block.end) - first == size;
    }
  }
  if (!fits) {
    throw InputError("its variables do not fit its parameters");
  }
}

std::string dumped(const Json& json, int indent = -1) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

/// A list of a field's figures takes one line, where the library would give a line to each.
void append_unwatched(const Summary& summary, std::string& text) {
  text += "  \"unwatched\": {";
  const char* separator = "\n";
  for (const UnwatchedVariable& variable : summary.unwatched) {
    text += fmt::format("{}    {}: {{\n      \"mean\": ", separator, dumped(variable.name));
    text += dumped(variable.means);
    text += ",\n      \"sd\": ";
    text += dumped(variable.sds);
    text += "\n    }";
    separator = ",\n";
  }
  text += summary.unwatched.empty() ? "}" : "\n  }";
}

Summary summary_of_object(const Json& object) {
  if (const int format = object.at("format"); format > kSummaryFormat) {
    throw InputError(
        fmt::format("the summary has format {}, and needs a newer version of mchmc", format));
  }
  Summary summary;
  summary.job = job_of_object(object.at("job"), {});
  object.at("hardware").get_to(summary.hardware);
  object.at("steps").get_to(summary.steps);
  object.at("draws_per_chain").get_to(summary.draws_per_chain);
  object.at("preconditioner").get_to(summary.preconditioner);
  summary.step_size = figure_in(object, "step_size");
  summary.decoherence_length = figure_in(object, "decoherence_length");
  summary.energy_error_variance_per_dim = figure_in(object, "energy_error_variance_per_dim");
  summary.acceptance_rate = figure_in(object, "acceptance_rate");
  summary.likely_variance_bias = figure_in(object, "likely_variance_bias");
  object.at("failed_steps").get_to(summary.failed_steps);
  object.at("divergent_steps").get_to(summary.divergent_steps);
  summary.warmup = cost_in(object, "warmup");
  summary.sampling = cost_in(object, "sampling");
  summary.b2 = figure_in(object, "b2");
  read_parameters(object, summary);
  read_unwatched(object, summary);
  require_figures_of_all(summary);
  object.at("drawn_parameters").get_to(summary.drawn_parameters);
  for (const Json& warning : object.at("warnings")) {
    summary.warnings.push_back(
        {warning.at("code").get<std::string>(), warning.at("message").get<std::string>()});
  }
  // 0.1.0 wrote none of these.
  if (object.contains("log_evidence")) {
    summary.log_evidence = figure_in(object, "log_evidence");
    summary.log_evidence_error = figure_in(object, "log_evidence_error");
  }
  summary.generated_points = object.value("generated_points", summary.generated_points);
  summary.notes = object.value("notes", summary.notes);
  summary.codings = object.value("codings", summary.codings);
  summary.axes = object.value("axes", summary.axes);
  for (const Json& datum : object.value("data", Json::array())) {
    summary.data.push_back({datum.at("name").get<std::string>(), datum.at("observed").get<bool>(),
                            datum.at("first_level").get<int>()});
  }
  return summary;
}

}  // namespace

std::string to_json(const Summary& summary) {
  Json parameters = Json::array();
  for (const Parameter& parameter : summary.parameters) {
    Json& entry = parameters.emplace_back(Json{{"name", parameter.name}});
    for (const ParameterFigure& column : kParameterFigures) {
      entry[column.name] = parameter.*column.figure;
    }
  }
  Json variables = Json::array();
  for (const VariableInfo& variable : summary.variables) {
    variables.push_back({{"name", variable.name},
                         {"shape", variable.shape},
                         {"derived", variable.is_derived},
                         {"generated", variable.is_generated}});
    if (!variable.words.empty()) {
      variables.back()["words"] = variable.words;
    }
    if (variable.first_index != 0) {
      variables.back()["first_index"] = variable.first_index;
    }
  }
  Json warnings = Json::array();
  for (const Warning& warning : summary.warnings) {
    warnings.push_back({{"code", warning.code}, {"message", warning.message}});
  }
  Json data = Json::array();
  for (const DataInfo& datum : summary.data) {
    data.push_back({{"name", datum.name},
                    {"observed", datum.is_observed},
                    {"first_level", datum.first_level}});
  }
  // The library writes NaN as null.
  const Json object = {
      {"format", kSummaryFormat},
      {"version", version()},
      {"job", to_job_file(summary.job)},
      {"backend", summary.job.backend.value_or("")},
      {"hardware", summary.hardware},
      {"engine", summary.job.engine ? Json(*summary.job.engine) : Json()},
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
      {"log_evidence", summary.log_evidence},
      {"log_evidence_error", summary.log_evidence_error},
      {"variables", variables},
      {"parameters", parameters},
      {"generated_points", summary.generated_points},
      {"drawn_parameters", summary.drawn_parameters},
      {"warnings", warnings},
      {"notes", summary.notes},
      {"codings", summary.codings},
      {"data", data},
      {"axes", summary.axes},
  };
  std::string text = dumped(object, 2);
  text.resize(text.rfind("\n}"));
  text += ",\n";
  append_unwatched(summary, text);
  text += "\n}\n";
  return text;
}

Summary load_summary(const std::filesystem::path& folder) {
  require_summary(folder);
  const Json object = read_json(folder / kSummaryFile);
  return in_file(folder / kSummaryFile, [&] {
    try {
      return summary_of_object(object);
    } catch (const Json::exception& error) {
      throw InputError(fmt::format("this is no summary of a run: {}", error.what()));
    }
  });
}

}  // namespace mchmc
