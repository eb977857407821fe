#include "targets/builtin/german_credit.hpp"

#include <fmt/format.h>

#include <set>

#include <mchmc/errors.hpp>
#include <mchmc/model.hpp>
#include "targets/compiler/graph/values.hpp"
#include "targets/kit/record.hpp"

namespace mchmc::detail {
namespace {

std::string describe_column(const NumberTable& table, int column) {
  const std::string number = fmt::format("column {}", column + 1);
  const bool is_unnamed = table.column_names.empty() || table.column_names[column].empty();
  return is_unnamed ? number : fmt::format("{} ('{}')", number, table.column_names[column]);
}

std::set<double> distinct_values(const NumberTable& table, int column) {
  std::set<double> values;
  for (int row = 0; row < table.rows; ++row) {
    values.insert(table.at(row, column));
  }
  return values;
}

/// The column with mean 0 and variance 1, dividing by n.
std::vector<double> standardised(const NumberTable& table, int column) {
  if (distinct_values(table, column).size() == 1) {
    throw InputError(fmt::format("{} is constant, so it cannot be standardised; remove it",
                                 describe_column(table, column)));
  }
  double mean = 0;
  for (int row = 0; row < table.rows; ++row) {
    mean += table.at(row, column) / table.rows;
  }
  double variance = 0;
  for (int row = 0; row < table.rows; ++row) {
    variance += square(table.at(row, column) - mean) / table.rows;
  }
  std::vector<double> values(table.rows);
  for (int row = 0; row < table.rows; ++row) {
    values[row] = (table.at(row, column) - mean) / std::sqrt(variance);
  }
  return values;
}

/// The same density from the kit, in which the compiler finds the weights' hierarchy. The cases
/// are as the density has them.
std::optional<CentredForm> centred_form_of(const NumberTable& cases) {
  const auto model = [&](Model& m) {
    const Value global = m.scalar("global_scale", lower(0));
    const Value local = m.vector("local_scale", cases.columns, lower(0));
    const Value weight = m.vector("weight", cases.columns);
    m -= 0.5 * (log(global) + global);
    m -= 0.5 * (log(local) + local);
    m -= 0.5 * square(weight);
    const Value features = constant(cases.values, {cases.rows, cases.columns});
    m -= log1p_exp(matmul(features, global * local * weight));
  };
  return define_model(model, std::nullopt, HUGE_VAL, {}).centred_form;
}

}  // namespace

TargetDefinition GermanCredit::define(const TargetOptions& options) {
  const NumberTable& table = options.table;
  const int label_column = table.columns - 1;
  const std::set<double> labels = distinct_values(table, label_column);
  if (labels.size() != 2) {
    throw InputError(fmt::format("the last {} is the label and must take two values, but takes {}",
                                 describe_column(table, label_column), labels.size()));
  }

  // A column of ones takes the label's place.
  const int features = table.columns;
  NumberTable cases = table;
  for (int column = 0; column < features; ++column) {
    const std::vector<double> values =
        column == label_column ? std::vector<double>(table.rows, 1) : standardised(table, column);
    for (int row = 0; row < table.rows; ++row) {
      const double sign = table.at(row, label_column) == *labels.rbegin() ? -1 : 1;
      cases.values[static_cast<std::size_t>(row) * features + column] = sign * values[row];
    }
  }
  TargetDefinition target;
  for (int first = 0; first < cases.rows; first += Density::kBatch) {
    const int count = std::min(Density::kBatch, cases.rows - first);
    append_padded_columns(target.reals, count, features,
                          [&](int i, int j) { return cases.at(first + i, j); });
    append_padded_columns(target.reals, features, count,
                          [&](int j, int i) { return cases.at(first + i, j); });
  }
  target.integers = {table.rows};
  target.dimension = 1 + 2 * features;
  target.workspace = 3 * features + Density::kBatch;
  // The data is read twice: for the logits, and transposed for the gradient.
  target.cost = Cost::of_one_pass(target.dimension, static_cast<double>(target.reals.size()),
                                  target.workspace);
  target.add_scalar("global_scale");
  target.add_vector("local_scale", features);
  target.add_vector("weight", features);
  target.transformed = {"global_scale", "local_scale"};
  target.centred_form = centred_form_of(cases);
  return target;
}

}  // namespace mchmc::detail
