#pragma once

// The random primitives. Each is a pure function of its first argument, a key, and of any others.
// They run only on the host, in double, and have no derivatives.

#include "targets/compiler/primitives/basic.hpp"
#include "targets/compiler/primitives/variate_source.hpp"

namespace mchmc::detail::primitive {

struct UniformVariate : Takes<1> {
  template <class V>
  static Array<V, 2> at(V key) {
    return {VariateSource(key).uniform(), V(0)};
  }
};

struct NormalVariate : Takes<1> {
  template <class V>
  static Array<V, 2> at(V key) {
    return {VariateSource(key).normal(), V(0)};
  }
};

struct LogOfGammaVariate : Takes<2> {
  template <class V>
  static Array<V, 3> at(V key, V shape) {
    return {VariateSource(key).log_of_gamma(shape), V(0), V(0)};
  }
};

struct PoissonVariate : Takes<2> {
  template <class V>
  static Array<V, 3> at(V key, V rate) {
    return {VariateSource(key).poisson(rate), V(0), V(0)};
  }
};

struct BinomialVariate : Takes<3> {
  template <class V>
  static Array<V, 4> at(V key, V trials, V chance) {
    return {VariateSource(key).binomial(trials, chance), V(0), V(0), V(0)};
  }
};

struct VonMisesVariate : Takes<2> {
  template <class V>
  static Array<V, 3> at(V key, V concentration) {
    return {VariateSource(key).von_mises(concentration), V(0), V(0)};
  }
};

using Random = List<UniformVariate, NormalVariate, LogOfGammaVariate, PoissonVariate,
                    BinomialVariate, VonMisesVariate>;

}  // namespace mchmc::detail::primitive
