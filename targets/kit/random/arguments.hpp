#pragma once

// What the random functions share: their arguments' domains, and the primitives as Values.
//
// Keys are numbered as they are made. So no statement may draw twice, since the order of its
// operands would be the compiler's choice.

#include <initializer_list>
#include <string>
#include <vector>

#include <mchmc/kit/functions.hpp>

namespace mchmc::detail {

/// Checks the arguments of one random function. A constant outside its domain throws InputError.
/// Any other value is returned with NaN wherever it is outside.
class RandomArguments {
 public:
  explicit RandomArguments(const char* function) : function_(function) {}

  /// `role` is such as "the sd".
  Value finite(const Value& value, const char* role) const;
  Value positive(const Value& value, const char* role) const;
  Value not_negative(const Value& value, const char* role) const;
  Value chance(const Value& value, const char* role) const;
  Value count(const Value& value, const char* role) const;
  /// It may be infinite.
  Value logit(const Value& value, const char* role) const;

  /// Of a vector that is NaN in all entries if it is wrong in any.
  Value simplex(const Value& value) const;
  /// The lower triangle of a Cholesky factor, likewise.
  Value factor(const Value& value) const;
  /// The factor of a positive definite matrix, likewise.
  Value factor_of(const Value& matrix) const;

  /// A value that has a vector for one case, or a matrix with a case in each row.
  void require_cases(const Value& value, const char* role) const;
  void require_scalar(const Value& value, const char* role) const;
  [[noreturn]] void refuse(const std::string& cause) const;

 private:
  void require_square(const Value& matrix) const;
  std::string subject(const char* role) const;

  const char* function_;
};

/// The value, or NaN in all its entries unless the condition holds in all of its own.
Value nan_unless_all(const Condition& condition, const Value& value);

/// That of the first value that is no scalar.
std::vector<int> joint_shape(std::initializer_list<Value> values);

Value uniform_variates(const std::vector<int>& shape);
Value normal_variates(const std::vector<int>& shape);
/// Normal vectors about 0 with the covariance L·Lᵀ, for any square L.
Value correlated_normals(const std::vector<int>& shape, const Value& factor);
Value exponential_variates(const std::vector<int>& shape);
Value logistic_variates(const std::vector<int>& shape);
/// The logarithms of gamma variates of rate 1. The value is a scalar or has this shape.
Value log_gamma_variates(const std::vector<int>& shape, const Value& gamma_shape);
/// ln √(χ²/ν), by which a normal is divided to give Student's t.
Value log_student_divisors(const std::vector<int>& shape, const Value& degrees);
Value beta_variates(const RandomArguments& given, const std::vector<int>& shape, const Value& a,
                    const Value& b);
Value binomial_variates(const Value& trials, const Value& chance);
/// location + scale·variates.
Value placed_variates(const RandomArguments& given, const Value& location, const Value& scale,
                      const Value& variates);

}  // namespace mchmc::detail
