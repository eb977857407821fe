// Whole powers of a matrix, and its exponential.

#include <fmt/format.h>

#include <algorithm>

#include "targets/stan/library/functions/table.hpp"

namespace mchmc::detail::stan::functions {
namespace {

/// A matrix that varies pays for all these squarings, and its norm may reach 2 to this power.
constexpr int kMostSquarings = 20;

/// Taylor's series has so many groups of so many terms. At norm 1, the rest is below 1/20!.
constexpr int kTaylorGroups = 5;
constexpr int kTermsPerGroup = 4;

Value power_by_squaring(const Value& matrix, int exponent) {
  if (exponent < 2) {
    return exponent == 1 ? matrix : identity(matrix.rows());
  }
  const Value root = power_by_squaring(matrix, exponent / 2);
  const Value even = matmul(root, root);
  return exponent % 2 == 0 ? even : matmul(even, matrix);
}

Quantity matrix_power(const Call& call) {
  order_of_square(call, 0);
  return power_by_squaring(call[0], known_size(call, 1, "the exponent"));
}

/// Paterson and Stockmeyer's scheme: Horner's rule over groups of terms, which share their powers.
Value exponential_of_small(const Value& matrix) {
  std::vector<Value> powers = {identity(matrix.rows()), matrix};
  while (std::ssize(powers) <= kTermsPerGroup) {
    powers.push_back(matmul(powers.back(), matrix));
  }
  const auto group = [&](int number) {
    const auto term = [&](int k) {
      return powers[k] / std::tgamma(number * kTermsPerGroup + k + 1);
    };
    Value terms = term(kTermsPerGroup - 1);
    for (int k = kTermsPerGroup - 2; k >= 0; --k) {
      terms += term(k);
    }
    return terms;
  };
  Value series = group(kTaylorGroups - 1);
  for (int number = kTaylorGroups - 2; number >= 0; --number) {
    series = matmul(series, powers.back()) + group(number);
  }
  return series;
}

Value exponential_of_known(const Value& matrix) {
  const double norm = std::sqrt(dot_self(matrix).number());
  if (!std::isfinite(norm)) {
    throw InputError("the matrix must have a finite norm");
  }
  const int squarings = norm > 1 ? std::ilogb(norm) + 1 : 0;
  Value result = exponential_of_small(matrix * std::ldexp(1.0, -squarings));
  for (int k = 0; k < squarings; ++k) {
    result = matmul(result, result);
  }
  return result;
}

/// exp(A) = exp(A/2ˢ)^(2ˢ), with the least s that brings the Frobenius norm down to 1.
Value matrix_exponential(const Value& matrix, Effects& effects) {
  if (matrix.size() <= 1) {
    return exp(matrix);
  }
  if (is_constant(view_of(matrix))) {
    return exponential_of_known(matrix);
  }
  const Value norm = sqrt(dot_self(without_gradient(matrix)));
  effects.require(norm <= std::ldexp(1.0, kMostSquarings),
                  fmt::format("the norm of the matrix must be at most 2^{}", kMostSquarings));
  const Value limits =
      tabulated({kMostSquarings}, [](int k) { return std::ldexp(1.0, k); }).value();
  const Value scale = 1 - sum(select(norm > limits, 0.5 / limits, 0));
  Value result = exponential_of_small(matrix * scale);
  for (int k = 0; k < kMostSquarings; ++k) {
    result = select(norm > limits[k], matmul(result, result), result);
  }
  return result;
}

Quantity matrix_exp(const Call& call) {
  order_of_square(call, 0);
  return matrix_exponential(call[0], call.effects);
}

/// exp(t·A)·B, where t may be left out.
Quantity matrix_exp_multiply(const Call& call) {
  const int k = call.count() - 2;
  require_inner_sizes(order_of_square(call, k), call.shape(k + 1)[0]);
  const Value exponent = k == 0 ? call[0] : call[0] * call[1];
  return matmul(matrix_exponential(exponent, call.effects), call[k + 1]);
}

}  // namespace

void add_matrix_powers(Library& library) {
  library.add("matrix_power", {"matrix(matrix, int)", matrix_power});
  library.add("matrix_exp", {"matrix(matrix)", matrix_exp});
  library.add("matrix_exp_multiply", {"matrix(matrix, matrix)", matrix_exp_multiply});
  library.add("scale_matrix_exp_multiply", {"matrix(real, matrix, matrix)", matrix_exp_multiply});
}

}  // namespace mchmc::detail::stan::functions
