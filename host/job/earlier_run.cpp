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
  std::vector<double> means;
  means.reserve(summary.parameters.size());
  for (const Parameter& parameter : summary.parameters) {
    means.push_back(parameter.mean);
  }
  NamedArrays arrays =
      checked_arrays(arrays_of(summary.variables, means), (folder / kSummaryFile).string());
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
