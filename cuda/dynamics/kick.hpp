#pragma once

// The momentum update. Where HMC adds the force to the momentum, this kick turns the momentum's
// direction u towards e = force/|force|. For a step h it is Eq. 16 of Robnik et al., JMLR 24, 2023,
// which solves Eq. 12 at a fixed position. With c = u·e and δ = h·|force|/D,
//   u ← (u + (sinh δ + c·(cosh δ − 1))·e)/(cosh δ + c·sinh δ),
// and the kinetic energy changes by ΔK = D·ln(cosh δ + c·sinh δ). The paper has D = d; here the
// Hamiltonian gives D. As written, the formula overflows at large δ and cancels near u = ±e, so the
// code uses an equivalent form.

#include "cuda/core/team.hpp"
#include "cuda/core/value.hpp"
#include "cuda/core/vector.hpp"

namespace mchmc::detail {

template <class V>
struct Turn {
  V along;          // the new u·e
  V across_factor;  // what the part of u across e is multiplied by
  V log_growth;     // ΔK/D = ln(cosh δ + c·sinh δ)
};

/// Turns a unit vector with c = u·e and sine_squared = 1 − c² by the kick of strength δ. With ζ =
/// e^−|δ| and the sign of δ absorbed into e, the new c is ((1+c) − (1−c)ζ²)/Q, where Q = (1+c) +
/// (1−c)ζ². Nothing overflows. The smaller of 1 ± c would cancel, so it is computed as sine_squared
/// over the larger.
template <class V>
MCHMC_FN Turn<V> turn(V cosine, V sine_squared, V delta) {
  using T = Scalar<V>;
  const V sign = select(delta < T(0), V(-1), V(1));
  const V rapidity = abs(delta);
  const V larger = T(1) + abs(cosine);
  const V smaller = sine_squared / larger;
  const Mask<V> opposed = sign * cosine < T(0);
  const V one_plus_c = select(opposed, smaller, larger);
  const V one_minus_c = select(opposed, larger, smaller);

  const V zeta = exp(-rapidity);
  const V decayed = one_minus_c * square(zeta);
  const V q = one_plus_c + decayed;
  const V inverse_q = T(1) / q;
  // For small δ, Q/2 is near 1, and rounding it would cost its logarithm many digits. expm1 gives
  // what was lost, which is added back to first order.
  const V half_q = T(0.5) * q;
  const V lost = T(0.5) * one_minus_c * expm1(T(-2) * rapidity) - (half_q - T(1));
  const V log_half_q = log(half_q) + select(half_q > T(0.5), T(2) * lost * inverse_q, V(0));

  // u = −e is a fixed point. Within rounding of it, the part across e is noise and must not grow.
  const Mask<V> balanced = one_plus_c < T(2) * kEpsilon<T> * kEpsilon<T>;
  return {.along = sign * select(balanced, V(-1), (one_plus_c - decayed) * inverse_q),
          .across_factor = select(balanced, V(0), T(2) * zeta * inverse_q),
          .log_growth = select(balanced, -rapidity, rapidity + log_half_q)};
}

/// One coordinate's terms of |force|², u·force and |u|².
template <class V>
MCHMC_FN Array<V, 3> products_of(V force, V u) {
  return {square(force), u * force, square(u)};
}

/// Turns u towards the force, with δ = rate·|force|, and returns ΔK/D. The rate is h/D. u may have
/// any length on entry, and leaves as a unit vector. Zero force does not change its direction.
/// then(i, uᵢ) is called with each new entry.
template <class Team, class Coordinates, class Direction, class Force, class V, class Then>
MCHMC_FN V kick(const Team& team, Coordinates all, Direction u, Force force, V rate, Then then) {
  using T = Scalar<V>;
  Array<V, 3> products = sum(team, all, [&](auto i) { return products_of(force[i], u[i]); });
  const V force_norm = sqrt(products[0]);
  const V inverse_norm = select(products[0] > kSmallest<T>, T(1) / force_norm, V(0));
  const V along = products[1] * inverse_norm;
  const V inverse_length = T(1) / sqrt(products[2]);

  // Where u lies nearly along e, |u|² − (u·e)² would cancel. There the part along e is first
  // subtracted from u, and the products are taken again to measure what rounding left of it.
  constexpr T kAlignedCosineSquared = 0.75;
  const Mask<V> is_aligned = square(along * inverse_length) > kAlignedCosineSquared;
  V leftover = along;
  V rest_squared = products[2];
  if (any(team, is_aligned)) {
    const V removed = select(is_aligned, along * inverse_norm, V(0));
    products = sum(team, all, [&](auto i) {
      u[i] -= removed * force[i];
      return products_of(force[i], u[i]);
    });
    leftover = select(is_aligned, products[1] * inverse_norm, leftover);
    rest_squared = select(is_aligned, products[2], rest_squared);
  }
  const V across_squared = at_least(rest_squared - square(leftover), T(0));

  const Turn<V> turned =
      turn(along * inverse_length, across_squared * square(inverse_length), rate * force_norm);
  const V keep = turned.across_factor * inverse_length;
  const V push = (turned.along - keep * leftover) * inverse_norm;
  for_each(team, all, [&](auto i) {
    const V turned_entry = keep * u[i] + push * force[i];
    u[i] = turned_entry;
    then(i, turned_entry);
  });
  return turned.log_growth;
}

/// Newton's kick, Π ← Π + rate·force. Returns the change of ½|Π|².
template <class Team, class Coordinates, class Momentum, class Force, class V>
MCHMC_FN V accelerate(const Team& team, Coordinates all, Momentum momentum, Force force, V rate) {
  return sum(team, all, [&](auto i) {
    const V change = rate * force[i];
    const V before = momentum[i];
    momentum[i] = before + change;
    return change * (before + Scalar<V>(0.5) * change);
  });
}

}  // namespace mchmc::detail
