// Binomial coefficients, and rising and falling factorials.

#include <fmt/format.h>

#include <algorithm>

#include "targets/stan/library/functions/table.hpp"

namespace mchmc::detail::stan::functions {
namespace {

/// A longer product goes through the gamma function, and overflows unless a factor is near 0.
constexpr int kMostFactorsWrittenOut = 170;
constexpr double kGreatestChoice = 0x1p31 - 1;

/// x·(x + step)·(x + 2·step)···, with n factors. It stops where no factor can change it.
template <int Step>
double factorial_power_of_numbers(double x, double n) {
  if (n < 0) {
    throw InputError(fmt::format("the count of factors must not be negative, but is {}", n));
  }
  const double first_zero = -x * Step;
  if (first_zero >= 0 && first_zero < n && first_zero == std::floor(first_zero)) {
    return 0;
  }
  double product = 1;
  int k = 0;
  for (; k < n && std::isfinite(product); ++k) {
    product *= x + k * Step;
  }
  const double before_zero = std::clamp(std::ceil(first_zero) - k, 0.0, n - k);
  const double negative_factors = Step > 0 ? before_zero : n - k - before_zero;
  return std::fmod(negative_factors, 2) == 1 ? -product : product;
}

template <int Step>
Quantity factorial_power(const Call& call) {
  const Value x = call[0];
  const Value n = call[1];
  call.effects.require(n >= 0, "the count of factors must not be negative");
  const double most =
      call.arguments[1].is_known() ? std::ranges::max(call.arguments[1].numbers()) : HUGE_VAL;
  if (most > kMostFactorsWrittenOut) {
    return exp(Step > 0 ? log_rising_factorial(x, n) : log_falling_factorial(x, n));
  }
  Value product = select(0 < n, x, 1);
  for (int k = 1; k < most; ++k) {
    product *= select(k < n, x + k * Step, 1);
  }
  return product;
}

/// Each partial result is itself a binomial coefficient, so the divisions are exact.
double choose_of_numbers(double n, double k) {
  if (n < 0 || k < 0) {
    throw InputError(fmt::format("the counts must not be negative, but are {} and {}", n, k));
  }
  if (k > n) {
    return 0;
  }
  const double fewer = std::min(k, n - k);
  double ways = 1;
  for (int i = 1; i <= fewer; ++i) {
    ways = ways * (n - fewer + i) / i;
    if (ways > kGreatestChoice) {
      throw InputError(fmt::format("{} choose {} is too large for an int", n, k));
    }
  }
  return ways;
}

Quantity choose(const Call& call) {
  const Value ways = select(call[1] > call[0], 0, mchmc::round(exp(lchoose(call[0], call[1]))));
  call.effects.require(mchmc::fmin(call[0], call[1]) >= 0, "the counts must not be negative");
  call.effects.require(ways <= kGreatestChoice, "the result must fit an int");
  return ways;
}

}  // namespace

void add_combinatorial_functions(Library& library) {
  constexpr const char* kOfCount = "int_like(int[...], int[...]); real_like(numbers, int[...])";
  library.add("choose",
              entrywise("int_like(int[...], int[...])", choose, exactly<choose_of_numbers>));
  library.add("lchoose", binary(lchoose<>));
  library.add("rising_factorial",
              entrywise(kOfCount, factorial_power<1>, exactly<factorial_power_of_numbers<1>>));
  library.add("falling_factorial",
              entrywise(kOfCount, factorial_power<-1>, exactly<factorial_power_of_numbers<-1>>));
}

}  // namespace mchmc::detail::stan::functions
