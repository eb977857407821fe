#include "host/job/earlier_run.hpp"

#include <fmt/format.h>

#include <mchmc/errors.hpp>
#include <mchmc/stored_run.hpp>
#include "host/files/data_files.hpp"
#include "host/files/json.hpp"
#include "targets/variables.hpp"

namespace mchmc::detail {

NamedArrays read_means(const std::filesystem::path& folder) {
  const Summary summary = load_summary(folder);
  if (!summary.unwatched.empty()) {
    throw InputError(
        fmt::format("{} is gone, and the run watched too few values to start from their means",
                    (folder / kLastValuesFile).string()));
  }
  std::vector<std::string> names;
  std::vector<double> means;
  for (const Parameter& parameter : summary.parameters) {
    names.push_back(parameter.name);
    means.push_back(parameter.mean);
  }
  const bool has_all_entries = entry_count(summary.variables) == std::ssize(names);
  const auto variables = has_all_entries ? summary.variables : variables_named(names);
  NamedArrays arrays =
      checked_arrays(arrays_of(variables, means), (folder / kSummaryFile).string());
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
