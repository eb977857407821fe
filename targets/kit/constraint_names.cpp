// The functions by which a model names a constraint.

#include <cmath>

#include <mchmc/kit/model.hpp>

namespace mchmc {

using detail::Support;

Constraint lower(const Value& bound) {
  return Constraint({Support::Kind::kLower, bound});
}

Constraint upper(const Value& bound) {
  return Constraint({Support::Kind::kUpper, {}, bound});
}

Constraint between(const Value& low, const Value& high) {
  return Constraint({Support::Kind::kBetween, low, high});
}

Constraint ordered() {
  return Constraint({Support::Kind::kOrdered, -HUGE_VAL});
}

Constraint positive_ordered() {
  return Constraint({Support::Kind::kOrdered, 0});
}

Constraint simplex() {
  return Constraint({Support::Kind::kSimplex});
}

template <class>
Constraint periodic(const Argument& low, const Argument& high) {
  return Constraint({Support::Kind::kPeriodic, low, high});
}
template Constraint periodic<>(const Argument&, const Argument&);

template <class>
Constraint offset(const Argument& shift) {
  return Constraint({Support::Kind::kAffine, shift, 1});
}
template Constraint offset<>(const Argument&);

template <class>
Constraint multiplier(const Argument& scale) {
  return Constraint({Support::Kind::kAffine, 0, scale});
}
template Constraint multiplier<>(const Argument&);

template <class>
Constraint offset_multiplier(const Argument& shift, const Argument& scale) {
  return Constraint({Support::Kind::kAffine, shift, scale});
}
template Constraint offset_multiplier<>(const Argument&, const Argument&);

template <class>
Constraint unit_vector() {
  return Constraint({Support::Kind::kUnitVector});
}
template Constraint unit_vector<>();

template <class>
Constraint sum_to_zero_vector() {
  return Constraint({Support::Kind::kSumToZero});
}
template Constraint sum_to_zero_vector<>();

template <class>
Constraint cov_matrix() {
  return Constraint({Support::Kind::kCovariance});
}
template Constraint cov_matrix<>();

template <class>
Constraint corr_matrix() {
  return Constraint({Support::Kind::kCorrelation});
}
template Constraint corr_matrix<>();

template <class>
Constraint cholesky_factor_cov() {
  return Constraint({Support::Kind::kCovarianceFactor});
}
template Constraint cholesky_factor_cov<>();

template <class>
Constraint cholesky_factor_corr() {
  return Constraint({Support::Kind::kCorrelationFactor});
}
template Constraint cholesky_factor_corr<>();

}  // namespace mchmc
