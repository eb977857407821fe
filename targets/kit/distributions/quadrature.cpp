#include "targets/kit/distributions/quadrature.hpp"

#include <cmath>
#include <numbers>
#include <utility>

namespace mchmc::detail {
namespace {

struct LegendreValue {
  double value;
  double slope;
};

/// By Bonnet's recurrence, for |x| < 1.
LegendreValue legendre_polynomial(int degree, double x) {
  double previous = 1;
  double current = x;
  for (int n = 2; n <= degree; ++n) {
    const double next = ((2 * n - 1) * x * current - (n - 1) * previous) / n;
    previous = std::exchange(current, next);
  }
  return {current, degree * (previous - x * current) / (1 - x * x)};
}

double legendre_root(int degree, int index) {
  constexpr int kNewtonSteps = 5;
  double x = std::cos(std::numbers::pi * (index + 0.75) / (degree + 0.5));
  for (int step = 0; step < kNewtonSteps; ++step) {
    const LegendreValue at_x = legendre_polynomial(degree, x);
    x -= at_x.value / at_x.slope;
  }
  return x;
}

}  // namespace

Value mean_over_unit_interval(int points, const std::function<Value(double)>& integrand) {
  Value mean = 0;
  for (int index = 0; index < points; ++index) {
    const double x = legendre_root(points, index);
    const double slope = legendre_polynomial(points, x).slope;
    mean += integrand((1 + x) / 2) / ((1 - x * x) * slope * slope);
  }
  return mean;
}

}  // namespace mchmc::detail
