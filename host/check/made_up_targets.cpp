#include "host/check/made_up_targets.hpp"

#include <random>

#include <mchmc/model.hpp>
#include "host/catalogue/catalogue.hpp"
#include "host/job/load_model.hpp"
#include "targets/kit/record.hpp"

namespace mchmc::detail {
namespace {

// No number of lanes divides these, and the rows outnumber the lanes of any trial.
constexpr int kModelRows = 301;
constexpr int kModelPredictors = 3;
constexpr int kModelGroups = 11;
constexpr int kModelDays = 41;

/// Uniform from −1 to 1. The standard fixes the engine's numbers, but not a distribution's.
std::vector<double> made_up_numbers(int count, unsigned seed) {
  std::mt19937 engine(seed);
  std::vector<double> numbers(count);
  for (double& number : numbers) {
    number = 2 * static_cast<double>(engine()) / static_cast<double>(std::mt19937::max()) - 1;
  }
  return numbers;
}

Target defined_builtin(std::string_view name, TargetOptions options) {
  const CatalogueEntry& entry = find_builtin(name);
  options.kappa = entry.info.default_kappa;
  return {entry.define(options), entry.density, entry.unconstrain};
}

Target builtin_of_table(std::string_view name, int columns, std::vector<double> values) {
  TargetOptions options;
  options.table = {{}, static_cast<int>(values.size()) / columns, columns, std::move(values)};
  return defined_builtin(name, std::move(options));
}

NamedArrays made_up_model_data() {
  const std::vector<double> predictors = made_up_numbers(kModelRows * kModelPredictors, 1);
  std::vector<double> groups = made_up_numbers(kModelRows, 2);
  std::vector<double> outcomes = made_up_numbers(kModelRows, 3);
  for (int row = 0; row < kModelRows; ++row) {
    outcomes[row] = outcomes[row] < predictors[row * kModelPredictors] + groups[row] ? 1 : 0;
    // The square makes the groups differ in size.
    groups[row] = 1 + std::floor(kModelGroups * square(groups[row]));
  }
  return {{"X", {{kModelRows, kModelPredictors}, predictors}},
          {"group", {{kModelRows}, groups}},
          {"y", {{kModelRows}, outcomes}},
          {"series", {{kModelDays}, made_up_numbers(kModelDays, 4)}}};
}

void add_grouped_regression(Model& m) {
  const Value slopes = m.vector("slopes", kModelPredictors);
  const Value raw = m.vector("raw", kModelGroups);
  const Value spread = m.scalar("spread", lower(0));
  const Value effects = m.report("effects", spread * raw);
  m += normal_lpdf(concatenate({slopes, raw, spread}), 0, 1);
  const Value logits = matmul(m.data("X"), slopes) + effects[m.indices("group", kModelGroups)];
  m += bernoulli_logit_lpmf(m.data("y"), logits);
}

void add_recursion(Model& m) {
  const Value series = m.data("series");
  const Value base = m.scalar("base", lower(0));
  const Value memory = m.scalar("memory", between(0, 1));
  m += normal_lpdf(base, 0, 1);
  std::vector<Value> variances = {base};
  for (int day = 1; day < kModelDays; ++day) {
    variances.push_back(base + memory * (variances.back() + square(series[day - 1])) / 2);
  }
  m += normal_lpdf(series, 0, sqrt(stack(variances)));
}

}  // namespace

Target builtin_without_data(std::string_view name, int dimension) {
  TargetOptions options;
  options.dimension = dimension;
  return defined_builtin(name, std::move(options));
}

Target made_up_credit(int rows, int columns) {
  std::vector<double> values = made_up_numbers(rows * columns, 1);
  for (int first = 0; first < rows * columns; first += columns) {
    double& label = values[first + columns - 1];
    label = label < values[first] ? 1 : 0;
  }
  return builtin_of_table("german-credit", columns, std::move(values));
}

Target made_up_volatility(int days) {
  return builtin_of_table("stochastic-volatility", 1, made_up_numbers(days, 1));
}

Target made_up_model() {
  const auto model = [](Model& m) {
    add_grouped_regression(m);
    add_recursion(m);
  };
  return kit_target(define_model(model, made_up_model_data()));
}

}  // namespace mchmc::detail
