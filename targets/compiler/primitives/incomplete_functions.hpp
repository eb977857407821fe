#pragma once

// The logarithms of the regularised incomplete gamma and beta functions. Each finds the tail that
// lies away from the mean, as a leading factor over a continued fraction, and from it the other.

#include "targets/compiler/primitives/continued_fraction.hpp"
#include "targets/compiler/primitives/gamma_functions.hpp"

namespace mchmc::detail::primitive {

/// a·ln a − a − ln Γ(a) and its derivative: what is left of a leading factor once the terms that
/// would cancel are taken out.
template <class V>
MCHMC_FN Array<V, 2> log_gamma_peak(V a) {
  const V log_a = log(a);
  const V inverse = V(1) / a;
  const Array<V, 2> gamma = Lgamma::at(a);
  const Array<V, 2> series =
      plus_stirling_series(kHalfLogTwoPi<Scalar<V>> - V(0.5) * log_a, V(-0.5) * inverse, inverse);
  const Mask<V> is_small = a < V(kLeastForStirling);
  return {select(is_small, a * (log_a - V(1)) - gamma[0], -series[0]),
          select(is_small, log_a - gamma[1], -series[1])};
}

/// ln(x/a), given also x − a.
template <class V>
MCHMC_FN V log_quotient(V x, V a, V difference) {
  return select(abs(difference) < V(0.5) * a, log1p(difference / a), log(x / a));
}

/// ln P or, where `is_complement`, ln(1 − P), from ln P. At the end of the support, where P is 0,
/// the derivatives are 0.
template <class V, int N>
MCHMC_FN Dual<V, N> log_tail_or_complement(Dual<V, N> log_tail, Mask<V> is_complement,
                                           Mask<V> is_at_end) {
  const V logarithm = select(is_at_end, V(-INFINITY), log_tail.value);
  const V tail = exp(logarithm);
  const V rest = -expm1(logarithm);
  const V log_rest = select(tail < V(0.5), log1p(-tail), log(rest));
  log_tail = log_tail * select(is_complement, -tail / rest, V(1));
  return {select(is_complement, log_rest, logarithm), log_tail.where(!is_at_end).slopes};
}

/// The levels of DiDonato and Morris's fraction for I_x(a, b), whose terms do not cancel.
template <class V>
struct BetaLevels {
  Dual<V, 2> a;
  Dual<V, 2> b;
  V x;
  Dual<V, 2> gap;  // a·(1 − x) − b·x + 1

  MCHMC_FN FractionLevel<V, 2> at(V m) const {
    const Dual<V, 2> share = (a + (V(2) * m - V(1))).inverse() * x;
    const Dual<V, 2> middle = (b + -m) * share * m;
    const Dual<V, 2> weight = (a + m) * (a + (V(2) * m + V(1))).inverse();
    return {(a + (m - V(1))) * share * (a + b + (m - V(1))) * middle,
            middle + weight * (gap + m * (V(2) - x)) + m};
  }
};

/// ln I_x(a, b), for x = p/(p + q). So both x and 1 − x keep their digits, and the upper tail is
/// the same function of (b, a, q, p).
struct LogIncompleteBeta : Takes<4> {
  template <class V>
  MCHMC_FN static Array<V, 5> at(V given_a, V given_b, V p, V q) {
    const Mask<V> is_valid = given_a > V(0) && given_b > V(0) && p >= V(0) && q >= V(0);
    const V given_x = select(is_valid, V(1) / (V(1) + q / p), V(NAN));
    const V given_y = select(is_valid, V(1) / (V(1) + p / q), V(NAN));
    const Mask<V> is_swapped = (given_a + V(1)) * given_y < (given_b + V(1)) * given_x;
    const V a = select(is_swapped, given_b, given_a);
    const V b = select(is_swapped, given_a, given_b);
    const V x = select(is_swapped, given_y, given_x);
    const V y = select(is_swapped, given_x, given_y);

    // The leading factor is xᵃ·yᵇ/B(a, b).
    const V excess = a * y - b * x;
    const V log_x_ratio = log_quotient(x * (a + b), a, -excess);
    const V log_y_ratio = log_quotient(y * (a + b), b, excess);
    Dual<V, 2> leading = {a * log_x_ratio + b * log_y_ratio, {log_x_ratio, log_y_ratio}};
    // This is a loop over a, b and their sum, so that the code of ln Γ stands once.
    MCHMC_KEEP_LOOP
    for (int k = 0; k < 3; ++k) {
      const V has_a(k == 1 ? 0 : 1);
      const V has_b(k == 0 ? 0 : 1);
      const Array<V, 2> peak = log_gamma_peak(has_a * a + has_b * b);
      const Dual<V, 2> term = {peak[0], {has_a * peak[1], has_b * peak[1]}};
      leading = leading + term * V(k == 2 ? -1 : 1);
    }

    const BetaLevels<V> levels = {
        {a, {V(1), V(0)}}, {b, {V(0), V(1)}}, x, {excess + V(1), {y, -x}}};
    const Dual<V, 2> first = levels.a * (levels.a + V(1)).inverse() * levels.gap;
    const Dual<V, 2> fraction = log_continued_fraction(first, levels);
    const Dual<V, 2> tail = leading + fraction * V(-1);

    // The derivative in ln(x/y) is the fraction itself.
    const V in_log_odds = select(is_swapped, V(-1), V(1)) * exp(fraction.value);
    const Dual<V, 4> in_all = {
        tail.value,
        {select(is_swapped, tail.slopes[1], tail.slopes[0]),
         select(is_swapped, tail.slopes[0], tail.slopes[1]), in_log_odds / p, -in_log_odds / q}};
    const Dual<V, 4> result = log_tail_or_complement(in_all, is_swapped, x <= V(0));
    return {result.value, result.slopes[0], result.slopes[1], result.slopes[2], result.slopes[3]};
  }
};

/// The limits of BetaLevels for the lower and the upper tail. The latter is Legendre's fraction.
template <class V>
struct GammaLevels {
  Dual<V, 1> a;
  V x;
  Dual<V, 1> gap;  // ±(a − x) + 1
  Mask<V> is_upper;

  MCHMC_FN FractionLevel<V, 1> at(V m) const {
    const Dual<V, 1> share = (a + (V(2) * m - V(1))).inverse() * x;
    const Dual<V, 1> weight = (a + m) * (a + (V(2) * m + V(1))).inverse();
    const Dual<V, 1> base = gap + V(2) * m;
    const Dual<V, 1> lower_numerator = (a + (m - V(1))) * share * share;
    const Dual<V, 1> lower_denominator = (share + V(1)) * m + weight * base;
    return {(lower_numerator.where(!is_upper) + (a + -m).where(is_upper)) * m,
            lower_denominator.where(!is_upper) + base.where(is_upper)};
  }
};

/// ln P(a, x) for a side of 1, and ln Q(a, x) for a side of −1.
struct LogIncompleteGamma : Takes<3> {
  template <class V>
  MCHMC_FN static Array<V, 4> at(V side, V a, V given_x) {
    const V x = select(a > V(0) && given_x >= V(0), given_x, V(NAN));
    // The leading factor is xᵃ·e⁻ˣ/Γ(a).
    const V log_ratio = log_quotient(x, a, x - a);
    const Array<V, 2> peak = log_gamma_peak(a);
    const Dual<V, 1> leading = {a * log_ratio - (x - a) + peak[0], {log_ratio + peak[1]}};

    const Mask<V> is_upper = x - a > V(0.5);
    const V sign = select(is_upper, V(-1), V(1));
    const GammaLevels<V> levels = {{a, {V(1)}}, x, {sign * (a - x) + V(1), {sign}}, is_upper};
    const Dual<V, 1> lower_first = levels.a * (levels.a + V(1)).inverse() * levels.gap;
    const Dual<V, 1> first = lower_first.where(!is_upper) + levels.gap.where(is_upper);
    const Dual<V, 1> fraction = log_continued_fraction(first, levels);
    const Dual<V, 1> tail = leading + fraction * V(-1);

    const Dual<V, 2> in_all = {tail.value, {tail.slopes[0], sign * exp(fraction.value) / x}};
    const Mask<V> is_at_end = x <= V(0) || x > V(kLargest<Scalar<V>>);
    const Dual<V, 2> result = log_tail_or_complement(in_all, sign * side < V(0), is_at_end);
    return {result.value, V(0), result.slopes[0], result.slopes[1]};
  }
};

}  // namespace mchmc::detail::primitive
