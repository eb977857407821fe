#include "host/studies/runner/nuts_results.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include <mchmc/errors.hpp>
#include "host/files/json.hpp"

namespace mchmc::detail {

NutsResults::NutsResults(const std::filesystem::path& file) {
  const auto results = read_json(file);
  try {
    for (const auto& row : results.at("rows")) {
      const auto seeds = [&](const char* key) -> Eigen::ArrayXd {
        const std::vector<double> values = row.at(key);
        return Eigen::ArrayXd::Map(values.data(), std::ssize(values));
      };
      const Row& added = rows_.emplace_back(Row{row.at("target"), row.at("kappa"), row.at("budget"),
                                                seeds("ess"), seeds("ess_with_warmup")});
      if (added.ess.size() == 0 || added.ess_with_warmup.size() == 0 || added.budget < 1) {
        throw InputError(fmt::format("{}: a row has no seeds or no budget", file.string()));
      }
    }
    for (const auto& [name, points] : results.at("curves").items()) {
      curves_[name] = points.get<Points>();
    }
  } catch (const nlohmann::json::exception& error) {
    throw InputError(
        fmt::format("{}: not what `bench/run nuts` writes ({})", file.string(), error.what()));
  }
}

const NutsResults::Row* NutsResults::row(std::string_view target, double kappa) const {
  for (const Row& row : rows_) {
    if (row.target == target && (target != "icg" || std::abs(row.kappa / kappa - 1) < 1e-6)) {
      return &row;
    }
  }
  return nullptr;
}

Points NutsResults::curve(const std::string& name) const {
  const auto found = curves_.find(name);
  return found == curves_.end() ? Points() : found->second;
}

}  // namespace mchmc::detail
