#include "targets/kit/unconstrain_matrix.hpp"

#include <fmt/format.h>

#include <Eigen/Cholesky>

#include <mchmc/errors.hpp>
#include "targets/kit/matrix_constraints.hpp"
#include "targets/shapes.hpp"

namespace mchmc::detail {
namespace {

std::string name_at(const VariableInfo& matrix, int row, int column) {
  return name_of_entry(matrix, row * matrix.shape[1] + column);
}

void require_given_factor(const VariableInfo& parameter, const Eigen::MatrixXd& factor) {
  for (int row = 0; row < factor.cols(); ++row) {
    if (!(factor(row, row) > 0)) {
      throw InputError(fmt::format("{} must be above 0, not {}", name_at(parameter, row, row),
                                   factor(row, row)));
    }
    for (int column = row + 1; column < factor.cols(); ++column) {
      if (factor(row, column) != 0) {
        throw InputError(fmt::format("{} is above the diagonal, and must be 0, not {}",
                                     name_at(parameter, row, column), factor(row, column)));
      }
    }
  }
}

Eigen::MatrixXd factor_of_given(const VariableInfo& parameter, const Eigen::MatrixXd& matrix) {
  const Eigen::VectorXd roots = matrix.diagonal().cwiseAbs().cwiseSqrt();
  for (int i = 0; i < matrix.rows(); ++i) {
    for (int j = 0; j < i; ++j) {
      if (!(std::abs(matrix(i, j) - matrix(j, i)) <= kToleranceOfValues * roots[i] * roots[j])) {
        throw InputError(fmt::format("'{}' must be symmetric, but {} is {} and {} is {}",
                                     parameter.name, name_at(parameter, i, j), matrix(i, j),
                                     name_at(parameter, j, i), matrix(j, i)));
      }
    }
  }
  const Eigen::LLT<Eigen::MatrixXd> decomposition(matrix);
  if (decomposition.info() != Eigen::Success) {
    throw InputError(fmt::format("'{}' must be positive definite", parameter.name));
  }
  return decomposition.matrixL();
}

void require_given_correlation(Support::Kind kind, const VariableInfo& parameter,
                               const Eigen::MatrixXd& given) {
  const bool is_factor = is_factor_kind(kind);
  for (int row = 0; row < given.rows(); ++row) {
    const double one = is_factor ? given.row(row).norm() : given(row, row);
    if (!(std::abs(one - 1) <= kToleranceOfValues)) {
      const std::string what = is_factor ? fmt::format("the length of row {} of '{}'",
                                                       parameter.first_index + row, parameter.name)
                                         : name_at(parameter, row, row);
      throw InputError(fmt::format("{} must be 1, not {}", what, one));
    }
  }
}

/// Returns the end of its coordinates.
double* unconstrain_one_matrix(Support::Kind kind, const VariableInfo& parameter,
                               std::span<const double> values, double* x) {
  const int size = parameter.shape[1];
  const Eigen::MatrixXd given =
      Eigen::Map<const Eigen::MatrixXd>(values.data(), size, parameter.shape[0]).transpose();
  if (is_factor_kind(kind)) {
    require_given_factor(parameter, given);
  }
  if (is_correlation_kind(kind)) {
    require_given_correlation(kind, parameter, given);
  }
  const Eigen::MatrixXd factor = is_factor_kind(kind) ? given : factor_of_given(parameter, given);
  for (const int entry : free_entries(kind, parameter.shape)) {
    const int row = entry / size;
    const int column = entry % size;
    const double number = factor(row, column);
    if (is_correlation_kind(kind)) {
      // The entry is tanh x of a length, of which the rest of its row is sech x.
      *x++ = std::asinh(number / factor.row(row).tail(size - column - 1).stableNorm());
    } else {
      *x++ = row == column ? std::log(number) : number;
    }
  }
  return x;
}

}  // namespace

void unconstrain_matrix(Support::Kind kind, const VariableInfo& parameter,
                        std::span<const double> values, double* x) {
  const std::vector<int> of_array(parameter.shape.begin(), parameter.shape.end() - 2);
  VariableInfo matrix = parameter;
  matrix.shape = {parameter.shape.end() - 2, parameter.shape.end()};
  const int size = size_of(matrix.shape);
  for (int i = 0; i < size_of(of_array); ++i) {
    matrix.name = parameter.name + subscript(of_array, i, parameter.first_index);
    x = unconstrain_one_matrix(kind, matrix, values.subspan(i * size, size), x);
  }
}

}  // namespace mchmc::detail
