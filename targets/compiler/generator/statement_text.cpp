#include "targets/compiler/generator/statement_text.hpp"

#include <fmt/format.h>

#include <cmath>

namespace mchmc::detail {
namespace {

std::string operands_of(const Statement& statement) {
  std::string list;
  for (const int operand : statement.operands) {
    list += operand == kAbsent ? "" : fmt::format("{}v{}", list.empty() ? "" : ", ", operand);
  }
  return list;
}

}  // namespace

bool is_literal(double number) {
  const double size = std::abs(number);
  return size == 0.5 || size == 1 || size == 2 || (number == 0 && !std::signbit(number));
}

std::string call_text(const Statement& statement, bool is_called) {
  const std::string& name = primitive::facts_of(statement.detail).name;
  return is_called
             ? fmt::format("primitive::called<primitive::{}>({})", name, operands_of(statement))
             : fmt::format("primitive::{}::at({})", name, operands_of(statement));
}

std::string formula_text(const Statement& statement, int place) {
  if (statement.kind == Statement::Kind::kPartial) {
    return fmt::format("V v{} = r{}[{}];\n", place, statement.operands[0], statement.detail + 1);
  }
  return fmt::format("auto r{0} = {1};\nV v{0} = r{0}[0];\n", place,
                     call_text(statement, primitive::facts_of(statement.detail).is_long));
}

std::string BlockSums::sum_of(int value, std::string& before_block, std::string& row) {
  const Statement& term = loop_.statements[value];
  for (int k = 0; k < 2 && term.applies<primitive::Multiply>() && !are_uniform_[value]; ++k) {
    if (are_uniform_[term.operands[k]]) {
      return fmt::format("v{} * {}", term.operands[k],
                         sum_of(term.operands[1 - k], before_block, row));
    }
  }
  // Logarithms add up as one product.
  const bool is_logarithm = term.applies<primitive::Log>() || term.applies<primitive::Log1p>() ||
                            term.applies<primitive::Softplus>();
  if (summed_.insert(value).second) {
    before_block +=
        fmt::format("SumOf<primitive::{}, V> sum{};\n",
                    is_logarithm ? primitive::facts_of(term.detail).name : "Identity", value);
    row += fmt::format("sum{}.add({});\n", value,
                       is_logarithm ? operands_of(term) : fmt::format("v{}", value));
  }
  return fmt::format("sum{}.value()", value);
}

}  // namespace mchmc::detail
