// The gamma function and its relatives.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numbers>

#include "targets/stan/library/functions/table.hpp"

namespace mchmc::detail::stan::functions {
namespace {

/// B₂ to B₁₄. From kPolygammaShift up, the asymptotic series that use them are exact to rounding.
constexpr std::array kBernoulliNumbers = {1.0 / 6,  -1.0 / 30,     1.0 / 42, -1.0 / 30,
                                          5.0 / 66, -691.0 / 2730, 7.0 / 6};
constexpr int kPolygammaShift = 10;

/// A longer rising factorial goes through the gamma function.
constexpr int kMostFactorsWrittenOut = 64;
constexpr int kMostGammaDimensions = 10'000;
constexpr double kGreatestChoice = 0x1p31 - 1;

/// Whether the last few operations that made it rule out a negative entry.
bool is_plainly_not_negative(const View& view, int depth = 4) {
  const Node& node = *view.node;
  if (is_constant(view)) {
    return std::ranges::all_of(node.numbers(), [](double x) { return x >= 0; });
  }
  if (node.applies<primitive::Exp>() || node.applies<primitive::InvLogit>()) {
    return true;
  }
  const bool keeps_signs = node.applies<primitive::Add>() || node.applies<primitive::Multiply>() ||
                           node.applies<primitive::Divide>() || node.kind == Node::Kind::kSum ||
                           node.kind == Node::Kind::kGather;
  return keeps_signs && depth > 0 && std::ranges::all_of(node.inputs, [&](const View& input) {
           return is_plainly_not_negative(input, depth - 1);
         });
}

/// π times the distance from the nearest whole number, so that poles are hit exactly.
Value angle_from_pole(const Value& x) {
  return std::numbers::pi * (x - floor(x + 0.5));
}

/// ln |Γ(x)|, with Γ(x)·Γ(1 − x) = π/sin πx.
Value log_gamma_of_any_sign(const Value& x) {
  if (!is_constant(view_of(x)) && is_plainly_not_negative(view_of(x))) {
    return mchmc::lgamma(x);
  }
  const Condition is_positive = x > 0;
  const Value direct = mchmc::lgamma(select(is_positive, x, 1 - x));
  const Value log_product = log(std::numbers::pi / abs(sin(angle_from_pole(x))));
  return select(is_positive, direct, log_product - direct);
}

/// ψ(x) = ψ(x + 1) − 1/x, and ψ(x) = ψ(1 − x) − π·cot πx. A pole gives NaN.
Value digamma(const Value& x) {
  const Value positive = select(x > 0, x, 1 - x);
  const Value shifted = positive + kPolygammaShift;
  const Value inverse_square = inv_square(shifted);
  Value series = 0;
  for (int k = std::ssize(kBernoulliNumbers); k > 0; --k) {
    series = (series + kBernoulliNumbers[k - 1] / (2 * k)) * inverse_square;
  }
  Value direct = log(shifted) - 0.5 / shifted - series;
  for (int k = kPolygammaShift - 1; k >= 0; --k) {
    direct -= 1 / (positive + k);
  }
  const Value angle = angle_from_pole(x);
  const Value unless_pole = sqrt(indicator(abs(angle) > 0) - 1);
  return select(x > 0, direct, direct - std::numbers::pi / mchmc::tan(angle) + unless_pole);
}

/// ψ′(x) = ψ′(x + 1) + 1/x², and ψ′(x) + ψ′(1 − x) = (π/sin πx)².
Value trigamma(const Value& x) {
  const Value positive = select(x > 0, x, 1 - x);
  const Value reciprocal = 1 / (positive + kPolygammaShift);
  const Value inverse_square = square(reciprocal);
  Value series = 0;
  for (int k = std::ssize(kBernoulliNumbers); k > 0; --k) {
    series = (series + kBernoulliNumbers[k - 1]) * inverse_square;
  }
  Value direct = reciprocal * (1 + reciprocal / 2 + series);
  for (int k = kPolygammaShift - 1; k >= 0; --k) {
    direct += inv_square(positive + k);
  }
  return select(x > 0, direct, square(std::numbers::pi / sin(angle_from_pole(x))) - direct);
}

Quantity lmgamma(const Call& call) {
  const std::vector<double> dimensions = known_numbers(call, 0, "the dimension");
  const auto [least, most] = std::ranges::minmax(dimensions);
  if (least < 0 || most > kMostGammaDimensions) {
    throw InputError(fmt::format("the dimension must lie from 0 to {}, but is {}",
                                 kMostGammaDimensions, least < 0 ? least : most));
  }
  Value total = call[0] * (call[0] - 1) * (std::log(std::numbers::pi) / 4);
  for (int j = 0; j < std::max(1, static_cast<int>(most)); ++j) {
    const Value term = log_gamma_of_any_sign(call[1] - j / 2.0);
    total += j < least ? term : select(j < call[0], term, 0);
  }
  return total;
}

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

Value beta_function(const Value& a, const Value& b) {
  return exp(lbeta(a, b));
}

Quantity incomplete_beta(const Call& call) {
  return inc_beta(call[0], call[1], call[2]);
}

}  // namespace

void add_gamma_functions(Library& library) {
  constexpr const char* kOfCount = "real_like(numbers, int[...])";
  library.add("tgamma", unary(mchmc::tgamma<>, exactly<std::tgamma>));
  library.add("lgamma", unary(log_gamma_of_any_sign, exactly<std::lgamma>));
  library.add("digamma", unary(digamma));
  library.add("trigamma", unary(trigamma));
  library.add("lmgamma", entrywise("real_like(int[...], numbers)", lmgamma));
  library.add("gamma_p", binary(gamma_p<>));
  library.add("gamma_q", binary(gamma_q<>));
  library.add("beta", binary(beta_function));
  library.add("lbeta", binary(lbeta<>));
  library.add("inc_beta", entrywise("real(real, real, real)", incomplete_beta));
  library.add("choose",
              entrywise("int_like(int[...], int[...])", choose, exactly<choose_of_numbers>));
  library.add("lchoose", binary(lchoose<>));
  library.add("rising_factorial",
              entrywise(kOfCount, factorial_power<1>, exactly<factorial_power_of_numbers<1>>));
  library.add("falling_factorial",
              entrywise(kOfCount, factorial_power<-1>, exactly<factorial_power_of_numbers<-1>>));
  library.add("log_rising_factorial", binary(mchmc::log_rising_factorial<>));
  library.add("log_falling_factorial", binary(log_falling_factorial<>));
}

}  // namespace mchmc::detail::stan::functions
