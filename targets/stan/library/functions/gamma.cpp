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

constexpr int kMostGammaDimensions = 10'000;

/// Whether the last few operations that made so many entries rule out a negative one.
bool is_plainly_not_negative(const View& view, int count, int depth = 4) {
  const Node& node = *view.node;
  if (is_constant(view)) {
    const int distinct = view.stride == 0 ? 1 : count;
    for (int i = 0; i < distinct; ++i) {
      if (constant_at(view, i) < 0) {
        return false;
      }
    }
    return true;
  }
  if (node.applies<primitive::Exp>() || node.applies<primitive::InvLogit>()) {
    return true;
  }
  if (depth == 0) {
    return false;
  }
  if (node.kind == Node::Kind::kSum || node.kind == Node::Kind::kGather) {
    return is_plainly_not_negative(node.inputs[0], node.count_of_input(0), depth - 1);
  }
  const bool keeps_signs = node.applies<primitive::Add>() || node.applies<primitive::Multiply>() ||
                           node.applies<primitive::Divide>();
  return keeps_signs && std::ranges::all_of(node.inputs, [&](const View& input) {
           return is_plainly_not_negative(part_of(input, view), count, depth - 1);
         });
}

/// π times the distance from the nearest whole number, so that poles are hit exactly.
Value angle_from_pole(const Value& x) {
  return std::numbers::pi * (x - floor(x + 0.5));
}

/// ln |Γ(x)|, with Γ(x)·Γ(1 − x) = π/sin πx.
Value log_gamma_of_any_sign(const Value& x) {
  if (!is_constant(view_of(x)) && is_plainly_not_negative(view_of(x), x.size())) {
    return mchmc::lgamma(x);
  }
  const Condition is_positive = x > 0;
  const Value direct = mchmc::lgamma(select(is_positive, x, 1 - x));
  const Value log_product = log(std::numbers::pi / abs(sin(angle_from_pole(x))));
  return select(is_positive, direct, log_product - direct);
}

/// ln |Γ(x + n)/Γ(x)|. The kit's formula keeps more digits, but needs x > 0 and n ≥ 0.
Value log_gamma_ratio(const Value& x, const Value& n) {
  Value of_positive = mchmc::log_rising_factorial(x, n);
  if (is_plainly_not_negative(view_of(x), x.size()) &&
      is_plainly_not_negative(view_of(n), n.size())) {
    return of_positive;
  }
  const Value difference = log_gamma_of_any_sign(x + n) - log_gamma_of_any_sign(x);
  return select(mchmc::fmin(x, n) > 0, of_positive, difference);
}

Quantity log_rising(const Call& call) {
  call.effects.require(call[0] > 0, "the first argument must be positive");
  return log_gamma_ratio(call[0], call[1]);
}

Quantity log_falling(const Call& call) {
  call.effects.require(call[0] > 0, "the first argument must be positive");
  return log_gamma_ratio(call[0] - call[1] + 1, call[1]);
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

Value beta_function(const Value& a, const Value& b) {
  return exp(lbeta(a, b));
}

Quantity incomplete_beta(const Call& call) {
  return inc_beta(call[0], call[1], call[2]);
}

}  // namespace

void add_gamma_functions(Library& library) {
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
  library.add("log_rising_factorial", entrywise(kBinary, log_rising));
  library.add("log_falling_factorial", entrywise(kBinary, log_falling));
}

}  // namespace mchmc::detail::stan::functions
