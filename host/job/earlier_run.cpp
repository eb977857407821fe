#include "host/job/earlier_run.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include <mchmc/errors.hpp>
#include "host/files/data_files.hpp"
#include "host/files/json.hpp"
#include "targets/variables.hpp"

namespace mchmc::detail {

NamedArrays read_means(const std::filesystem::path& folder) {
  const std::filesystem::path file = folder / kSummaryFile;
  const nlohmann::ordered_json summary = read_json(file);
  if (summary.contains("unwatched") && !summary.at("unwatched").empty()) {
    throw InputError(
        fmt::format("{} is gone, and the run watched too few values to start from their means",
                    (folder / kLastValuesFile).string()));
  }
  std::vector<std::string> names;
  std::vector<double> means;
  std::vector<VariableInfo> variables;
  try {
    for (const auto& parameter : summary.at("parameters")) {
      names.push_back(parameter.at("name").get<std::string>());
      const auto& mean = parameter.at("mean");
      means.push_back(mean.is_null() ? NAN : mean.get<double>());
    }
    for (const auto& variable : summary.value("variables", nlohmann::ordered_json::array())) {
      variables.push_back(
          {variable.at("name").get<std::string>(), variable.at("shape").get<std::vector<int>>()});
    }
  } catch (const nlohmann::json::exception& error) {
    throw InputError(
        fmt::format("{}: this is no summary of a run: {}", file.string(), error.what()));
  }
  // 0.1.0 stored only the names of the entries.
  if (entry_count(variables) != std::ssize(names)) {
    variables = variables_named(names);
  }
  NamedArrays arrays = checked_arrays(arrays_of(variables, means), file.string());
  for (auto& [name, array] : arrays) {
    array.shape.insert(array.shape.begin(), 1);
  }
  return arrays;
}

void require_summary(const std::filesystem::path& folder) {
  std::error_code ignored;
  if (!std::filesystem::is_directory(folder, ignored)) {
    throw InputError(
        fmt::format("{} is no folder; name the one that a run wrote", folder.string()));
  }
  if (!std::filesystem::exists(folder / kSummaryFile, ignored)) {
    throw InputError(
        fmt::format("{} holds no {}; if a run there was stopped in warm-up, resume it first",
                    folder.string(), kSummaryFile));
  }
}

std::optional<NamedArrays> read_last_values(const std::filesystem::path& folder) {
  if (!std::filesystem::exists(folder / kLastValuesFile)) {
    return std::nullopt;
  }
  return read_all_named_arrays(folder / kLastValuesFile);
}

}  // namespace mchmc::detail
