#include "tests/support/ensembles.hpp"

#include <random>

#include "host/catalogue/catalogue.hpp"
#include "host/ensemble/start.hpp"
#include "host/job/load_model.hpp"
#include "host/job/names.hpp"

namespace mchmc::testing {

using namespace detail;

namespace {

/// Normal values. With several columns, the last is a label that depends on the first.
NumberTable made_up_table(int rows, int columns) {
  std::mt19937 engine(7);
  std::normal_distribution<double> normal;
  NumberTable table{{}, rows, columns, {}};
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column < columns; ++column) {
      const double value = normal(engine);
      const bool is_label = columns > 1 && column == columns - 1;
      table.values.push_back(is_label ? (value > table.at(row, 0) ? 1 : 2) : value);
    }
  }
  return table;
}

}  // namespace

void OnEachBackend::SetUp() {
  if (GetParam() == BackendKind::kCuda) {
    MCHMC_REQUIRE_CUDA();
  }
}

Target target_of(const Job& job) {
  return target_in(load_model(job));
}

CompiledModel model_of(const Target& target) {
  return ModelAccess::make({target});
}

Target independent_normal(const std::vector<double>& mean, const std::vector<double>& sd) {
  const std::vector<int> shape = {static_cast<int>(mean.size())};
  TargetOptions options;
  options.arrays = {{"mean", {shape, mean}}, {"sd", {shape, sd}}};
  const CatalogueEntry& gaussian = find_builtin("gaussian");
  return {gaussian.define(options), gaussian.density};
}

Target small_builtin(const std::string& name) {
  const CatalogueEntry& entry = find_builtin(name);
  TargetOptions options;
  options.dimension = 14;
  options.kappa = 10;
  // More cases than one batch of the regression holds.
  options.table = name == "german-credit" ? made_up_table(101, 5) : made_up_table(13, 1);
  return {entry.define(options), entry.density, entry.unconstrain};
}

std::vector<std::string> builtin_names() {
  std::vector<std::string> names;
  for (const CatalogueEntry& entry : catalogue()) {
    names.emplace_back(entry.info.name);
  }
  return names;
}

std::string test_name(std::string words) {
  std::replace_if(
      words.begin(), words.end(), [](char each) { return std::isalnum(each) == 0; }, '_');
  return words;
}

Ensemble chain_at(const Target& target, const std::vector<double>& position,
                  const Hardware& hardware, double q) {
  Ensemble ensemble(target, {.chains = 1, .q = q, .hardware = hardware});
  start_at(ensemble, {{}, 1, static_cast<int>(position.size()), position});
  return ensemble;
}

Dynamics dynamics_of(Sampler sampler, std::string_view integrator, double q, double step_size,
                     double decoherence_length) {
  return {sampler, row_named(kIntegrators, integrator), q, step_size, decoherence_length};
}

}  // namespace mchmc::testing
