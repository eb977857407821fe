#pragma once

#include "mchmc/cuda/core/team.hpp"
#include "mchmc/cuda/core/value.hpp"
#include "mchmc/cuda/core/vector.hpp"

namespace mchmc::detail {

template <class V>
struct Turn {
  V along;          // the new u·e
  V across_factor;  // what the part of u across e is multiplied by
  V log_growth;     // ΔK/D = ln(cosh δ + c·sinh δ)
};

/// Turns a unit vector with c = u·e and sine_squared = 1 − c² through the rapidity δ.
/// With ζ = e^−|δ| and the sign of δ moved into e, the new c is ((1+c) − (1−c)ζ²)/Q, where
/// Q = (1+c) + (1−c)ζ². Nothing overflows, and the small one of 1 ± c comes from the sine.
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
  const V half_q_minus_one = T(0.5) * one_minus_c * expm1(T(-2) * rapidity);
  const V log_half_q = select(half_q_minus_one > T(-0.5), log1p(half_q_minus_one), log(T(0.5) * q));

  // u = −e is a fixed point. Within rounding of it, the part across e is noise and must not grow.
  const Mask<V> balanced = one_plus_c < T(2) * kEpsilon<T> * kEpsilon<T>;
  return {.along = sign * select(balanced, V(-1), (one_plus_c - decayed) * inverse_q),
          .across_factor = select(balanced, V(0), T(2) * zeta * inverse_q),
          .log_growth = select(balanced, -rapidity, rapidity + log_half_q)};
}

/// Turns u towards the force, with δ = rate·|force|, and returns ΔK/D. The rate is h/D.
/// u may have any length on entry, and has unit length on return. Zero force leaves its direction.
template <class Team, class V>
MCHMC_FN V kick(const Team& team, int dimension, Vector<V> u, Vector<V> force, V rate) {
  using T = Scalar<V>;
  const Array<V, 2> whole = sum(team, dimension, [&](int i) {
    return Array<V, 2>{square(force[i]), u[i] * force[i]};
  });
  const V force_norm = sqrt(whole[0]);
  const V inverse_norm = select(whole[0] > kSmallest<T>, T(1) / force_norm, V(0));
  const V projection = whole[1] * inverse_norm;

  // Take out the part along e = force/|force|, and measure what rounding has left of it.
  const V removed = projection * inverse_norm;
  const Array<V, 2> rest = sum(team, dimension, [&](int i) {
    const V component = force[i];
    const V across = u[i] - removed * component;
    u[i] = across;
    return Array<V, 2>{square(across), across * component};
  });
  const V leftover = rest[1] * inverse_norm;
  const V along = projection + leftover;
  const V across_squared = at_least(rest[0] - square(leftover), T(0));
  const V inverse_length = T(1) / sqrt(square(along) + across_squared);

  const Turn<V> turned =
      turn(along * inverse_length, across_squared * square(inverse_length), rate * force_norm);
  const V keep = turned.across_factor * inverse_length;
  const V push = (turned.along - keep * leftover) * inverse_norm;
  for_each(team, dimension, [&](int i) { u[i] = keep * u[i] + push * force[i]; });
  return turned.log_growth;
}

}  // namespace mchmc::detail
