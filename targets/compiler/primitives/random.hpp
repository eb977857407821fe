#pragma once

// The random primitives. Each is a pure function of its first argument, a key, and of any others.
// They run only on the host, in double, and have no derivatives.

#include "targets/compiler/primitives/basic.hpp"
#include "targets/compiler/primitives/variate_source.hpp"

namespace mchmc::detail::primitive {

/// Calls a member of each lane's source.
template <class Draw, class V, class... Arguments>
MCHMC_FN V drawn(Draw draw, V key, Arguments... arguments) {
  // NOLINTNEXTLINE(bugprone-sizeof-expression): a plain number is one lane
  constexpr int kLanes = sizeof(V) / sizeof(Scalar<V>);
  using Lanes = Array<double, kLanes>;
  Lanes variates;
  for (int lane = 0; lane < kLanes; ++lane) {
    VariateSource source(__builtin_bit_cast(Lanes, key)[lane]);
    variates[lane] = (source.*draw)(__builtin_bit_cast(Lanes, arguments)[lane]...);
  }
  return __builtin_bit_cast(V, variates);
}

struct UniformVariate : Takes<1> {
  template <class V>
  MCHMC_FN static Array<V, 2> at(V key) {
    return {drawn(&VariateSource::uniform, key), V(0)};
  }
};

struct NormalVariate : Takes<1> {
  template <class V>
  MCHMC_FN static Array<V, 2> at(V key) {
    return {drawn(&VariateSource::normal, key), V(0)};
  }
};

struct LogOfGammaVariate : Takes<2> {
  template <class V>
  MCHMC_FN static Array<V, 3> at(V key, V shape) {
    return {drawn(&VariateSource::log_of_gamma, key, shape), V(0), V(0)};
  }
};

struct PoissonVariate : Takes<2> {
  template <class V>
  MCHMC_FN static Array<V, 3> at(V key, V rate) {
    return {drawn(&VariateSource::poisson, key, rate), V(0), V(0)};
  }
};

struct BinomialVariate : Takes<3> {
  template <class V>
  MCHMC_FN static Array<V, 4> at(V key, V trials, V chance) {
    return {drawn(&VariateSource::binomial, key, trials, chance), V(0), V(0), V(0)};
  }
};

struct VonMisesVariate : Takes<2> {
  template <class V>
  MCHMC_FN static Array<V, 3> at(V key, V concentration) {
    return {drawn(&VariateSource::von_mises, key, concentration), V(0), V(0)};
  }
};

using Random = List<UniformVariate, NormalVariate, LogOfGammaVariate, PoissonVariate,
                    BinomialVariate, VonMisesVariate>;

}  // namespace mchmc::detail::primitive
