#pragma once

#include <string>
#include <vector>

#include "targets/kit/domains.hpp"

namespace mchmc::detail {

/// What a distribution asks of its arguments. A constant that fails throws InputError at once. An
/// argument that varies and fails makes the guarded result NaN.
class Requirements {
 public:
  explicit Requirements(const char* function) : function_(function) {}

  /// For an argument that makes the formula itself NaN or infinite outside the domain.
  void of_constant(const Value& value, const Domain& domain, const char* role) const;

  void positive(const Value& value, const char* role);
  /// The same, for a formula that takes the logarithm anyway.
  Value log_of_positive(const Value& value, const char* role);
  void not_negative(const Value& value, const char* role);
  void probability(const Value& value, const char* role);
  /// Only constants are tested for being whole numbers.
  void count(const Value& value, const char* role);
  void binary(const Value& value, const char* role);

  const std::string& function() const { return function_; }
  Value guarded(Value result) const;

 private:
  void add_guard(const Value& value, const Condition& condition);

  std::string function_;
  std::vector<Value> guards_;
};

/// weight·logarithm, which is 0 where the weight is 0 and the logarithm −∞. A weight of 0 may hide
/// a NaN too, so the caller must guard the argument of the logarithm.
Value weighted_log(const Value& weight, const Value& logarithm);

/// exponent·log_base, where a constant base may be 0, and 0⁰ is 1. It hides no NaN of a base that
/// varies.
Value log_of_power(const Value& log_base, const Value& exponent);

}  // namespace mchmc::detail
