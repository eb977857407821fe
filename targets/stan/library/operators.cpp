// Arithmetic, comparisons and products. The divisions by a matrix are with the other algebra.

#include <fmt/format.h>

#include <Eigen/Core>
#include <algorithm>
#include <cmath>

#include <mchmc/kit/functions.hpp>
#include "targets/stan/library/functions/table.hpp"
#include "targets/stan/lowering/masks.hpp"

namespace mchmc::detail::stan {
namespace {

using Operands = std::span<const double>;

double within_range_of_int(double number) {
  if (std::abs(number) >= -kUnassignedInt) {
    throw InputError(fmt::format(
        "{} is beyond the range of an int; is an operand too large, or not assigned?", number));
  }
  return number + 0.0;  // An int has no −0.
}

double nonzero_divisor(double divisor) {
  if (divisor == 0) {
    throw InputError("an int is divided by 0");
  }
  return divisor;
}

/// Towards 0. The half keeps a rounded quotient from falling below a whole number.
Value quotient_of_ints(const Call& call) {
  const Value size = floor((mchmc::abs(call[0]) + 0.5) / mchmc::abs(call[1]));
  call.effects.require(mchmc::abs(call[1]) > 0, "an int is divided by 0");
  return select(call[0] * call[1] < 0, -size, size);
}

/// The kit's power takes a negative base only with one constant whole exponent, and has no slope at
/// a base of 0.
Value power_of(const Call& call) {
  const Value base = call[0];
  const Value exponent = call[1];
  const bool is_known = call.arguments[1].is_known();
  if (is_known && exponent.shape().empty()) {
    if (exponent.number() == 2) {
      return functions::square_of_first(call);
    }
    return exponent.number() == 0.5 ? mchmc::sqrt(base) : mchmc::pow(base, exponent);
  }
  const auto is_positive = [](double number) { return number > 0; };
  if (is_exponential(base) || (call.arguments[0].is_known() &&
                               std::ranges::all_of(call.arguments[0].numbers(), is_positive))) {
    return mchmc::pow(base, exponent);
  }
  // An exponent that varies smoothly is whole at next to no point. A choice may pass on a constant.
  const Node& of_exponent = *view_of(exponent).node;
  if (of_exponent.has_gradient && !of_exponent.passes_entries_on() &&
      call.types[1].base != Base::kInt) {
    return mchmc::exp(applied<primitive::AbsorbingMultiply>(exponent, mchmc::log(base)));
  }
  const Value size =
      mchmc::exp(applied<primitive::AbsorbingMultiply>(exponent, mchmc::log(mchmc::abs(base))));
  const Value remainder = exponent - 2 * floor(exponent / 2);
  const Value sign = select(floor(exponent) < exponent, NAN, 1 - 2 * remainder);
  return select(base < 0, sign, 1) * size;
}

Value product_of_known(const Value& left, const Value& right) {
  using ByRows = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
  const std::vector<int> shape = {left.rows(), right.columns()};
  std::vector<double> entries(size_of(shape));
  const std::vector<double> of_left = Quantity(left).numbers();
  const std::vector<double> of_right = Quantity(right).numbers();
  ByRows::Map(entries.data(), shape[0], shape[1]).noalias() =
      ByRows::Map(of_left.data(), shape[0], left.columns()) *
      ByRows::Map(of_right.data(), right.rows(), shape[1]);
  return constant(std::move(entries), shape);
}

Quantity matrix_product(const Call& call) {
  const Value left = functions::as_matrix(call, 0);
  const Value right = functions::as_matrix(call, 1);
  if (left.columns() != right.rows()) {
    throw InputError(fmt::format(
        "cannot multiply {} by {}: the left has {} columns, and the right {} rows",
        size_text(left.shape()), size_text(right.shape()), left.columns(), right.rows()));
  }
  const bool is_of_row = call.types[0].base == Base::kRowVector;
  const bool is_with_column = call.types[1].base == Base::kVector;
  std::vector<int> shape = {left.rows(), right.columns()};
  shape = {shape.begin() + (is_of_row ? 1 : 0), shape.end() - (is_with_column ? 1 : 0)};
  if (left.size() == 0 || right.size() == 0) {
    return Quantity::filled(0, shape);
  }
  if (call.arguments[0].is_known() && call.arguments[1].is_known()) {
    return reshaped(product_of_known(left, right), shape);
  }
  if (is_with_column) {
    return is_of_row ? dot(call[0], call[1]) : matmul(left, call[1]);
  }
  return is_of_row ? matmul(transpose(right), call[0]) : matmul(left, right);
}

Quantity transposed_operand(const Call& call) {
  return call.types[0].base == Base::kMatrix ? Quantity(transpose(call[0])) : call.arguments[0];
}

void add_entrywise_operator(Library& library, const char* symbol, std::string signatures,
                            const Formula& formula, double (*of_numbers)(Operands)) {
  library.add(fmt::format("operator{}", symbol),
              {std::move(signatures), formula, Form::kEntrywise, of_numbers});
}

/// It takes ints, and else reals by these signatures.
template <class Operation>
void add_arithmetic(Library& library, const char* symbol, const std::string& of_reals) {
  const auto formula = [](const Call& call) { return Operation()(call[0], call[1]); };
  if (!std::is_same_v<Operation, std::divides<>>) {
    add_entrywise_operator(library, symbol, "int(int, int)", formula,
                           [](Operands x) { return within_range_of_int(Operation()(x[0], x[1])); });
  }
  add_entrywise_operator(library, symbol, of_reals, formula,
                         [](Operands x) { return Operation()(x[0], x[1]); });
}

template <class Comparison>
void add_comparison(Library& library, const char* symbol) {
  add_entrywise_operator(
      library, symbol, "int(real, real)",
      [](const Call& call) { return functions::indicator(Comparison()(call[0], call[1])); },
      [](Operands x) { return Comparison()(x[0], x[1]) ? 1.0 : 0.0; });
}

void add_logical_operators(Library& library) {
  add_comparison<std::less<>>(library, "<");
  add_comparison<std::less_equal<>>(library, "<=");
  add_comparison<std::greater<>>(library, ">");
  add_comparison<std::greater_equal<>>(library, ">=");
  add_entrywise_operator(
      library, "==", "int(real, real)",
      [](const Call& call) { return mask_of_equality(call[0], call[1]); },
      [](Operands x) { return x[0] == x[1] ? 1.0 : 0.0; });
  add_entrywise_operator(
      library, "!=", "int(real, real)",
      [](const Call& call) { return 1 - mask_of_equality(call[0], call[1]); },
      [](Operands x) { return x[0] != x[1] ? 1.0 : 0.0; });
  add_entrywise_operator(
      library, "!", "int(real)", [](const Call& call) { return mask_of_equality(call[0], 0); },
      [](Operands x) { return x[0] == 0 ? 1.0 : 0.0; });
}

void add_divisions_of_ints(Library& library) {
  for (const char* symbol : {"/", "./", "%/%"}) {
    add_entrywise_operator(library, symbol, "int(int, int)", quotient_of_ints, [](Operands x) {
      return within_range_of_int(std::trunc(x[0] / nonzero_divisor(x[1])));
    });
  }
  add_entrywise_operator(
      library, "%", "int(int, int)",
      [](const Call& call) { return call[0] - call[1] * quotient_of_ints(call); },
      [](Operands x) { return within_range_of_int(std::fmod(x[0], nonzero_divisor(x[1]))); });
}

}  // namespace

void add_operators(Library& library) {
  constexpr std::string_view kOperand = "real|vector|row_vector|matrix";
  const std::string of_two = fmt::format("real_like({0}, {0})", kOperand);
  const std::string with_scalar =
      fmt::format("real_like({0}, real); real_like(real, {0})", kOperand);
  add_arithmetic<std::plus<>>(library, "+", of_two);
  add_arithmetic<std::minus<>>(library, "-", of_two);
  add_arithmetic<std::multiplies<>>(library, "*", with_scalar);
  add_arithmetic<std::multiplies<>>(library, ".*", of_two);
  add_divisions_of_ints(library);
  add_arithmetic<std::divides<>>(library, "/", with_scalar);
  add_arithmetic<std::divides<>>(library, "./", of_two);
  library.add("operator*",
              {"real(row_vector, vector); matrix(vector, row_vector); vector(matrix, vector); "
               "row_vector(row_vector, matrix); matrix(matrix, matrix)",
               matrix_product});

  const auto negated = [](const Call& call) { return -call[0]; };
  add_entrywise_operator(library, "-", "$1(int[...])", negated,
                         [](Operands x) { return within_range_of_int(-x[0]); });
  add_entrywise_operator(library, "-", "$1(numbers)", negated, [](Operands x) { return -x[0]; });
  add_entrywise_operator(
      library, "+", "$1(numbers)", [](const Call& call) { return call.arguments[0]; }, nullptr);

  const auto power_of_numbers = [](Operands x) { return std::pow(x[0], x[1]); };
  add_entrywise_operator(library, "^", "real(real, real)", power_of, power_of_numbers);
  add_entrywise_operator(library, ".^", "real_like(numbers, numbers)", power_of, power_of_numbers);
  library.add_alias("pow", "operator.^");

  library.add("operator'",
              {"row_vector(vector); vector(row_vector); matrix(matrix)", transposed_operand});
  library.add_alias("transpose", "operator'");
  add_logical_operators(library);
}

}  // namespace mchmc::detail::stan
