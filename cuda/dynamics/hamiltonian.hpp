#pragma once

// Microcanonical HMC keeps one energy, where HMC draws a new one with each momentum Π. H is chosen
// so that the energy shell's marginal in x is the target p: Eq. 4 of Robnik, De Luca, Silverstein
// and Seljak, "Microcanonical Hamiltonian Monte Carlo", JMLR 24, 2023. Each choice of H sets a
// kick's strength, a point's weight w, and the energy error.
//
// By arc length, the power laws (Eqs. 5 to 7) share one kick, which divides the force by D = d − q,
// and w = p^((1 − q)/D). The paper does this for q = 0 (Eqs. 8, 12 and 13); later work uses q = 1,
// where w = 1. kNewtonian is the paper's q = 2 in time (Eqs. 20 to 22).

#include "cuda/dynamics/relativistic.hpp"

namespace mchmc::detail {

enum class Kinetics {
  // These advance by arc length along a unit vector u, and give their points weights.
  kPowerLaw,  // kinetic energy |Π|^q/q, which is ln |Π| at q = 0
  kRelativistic,
  // These advance in time, with a momentum Π of any length.
  kNewtonian,  // H = ½|Π|² − ½p^(2/(d − 2)) = 0
  kCanonical,  // H = ½|Π|² − ln p, as in HMC
};

/// This cap on ln w keeps the sums of weighted powers finite in float. Only chains that have yet to
/// reach the mass come near it.
inline constexpr double kLargestLogWeight = 30;

/// The terms of a Hamiltonian at one position. They all follow from ln p there.
template <class V>
struct EnergyTerms {
  V log_density;
  V kick_rate;  // what multiplies the force: 1/D by arc length
  V log_momentum;
  V log_weight;

  MCHMC_FN V weight() const { return exp(at_most(log_weight, Scalar<V>(kLargestLogWeight))); }
};

class Hamiltonian {
 public:
  /// q is for the power law, which needs q < (d + 1)/2. p is measured relative to a reference
  /// density. All chains must share it, so that their weights and energies can be compared.
  Hamiltonian(Kinetics kinetics, double q, int dimension, double reference_log_density)
      : kinetics_(kinetics), reference_(reference_log_density) {
    const double d = dimension;
    const double divisor = divisor_of(kinetics, q, d);
    divisor_ = divisor;
    inverse_divisor_ = 1 / divisor;
    weight_exponent_ = kinetics == Kinetics::kPowerLaw ? (1 - q) / divisor : 0;
    log_mass_constant_ = std::log(kReferenceMass * std::pow(1 - square(kReferenceMass), 2 / d - 1));
  }

  MCHMC_FN Kinetics kinetics() const { return kinetics_; }
  /// Lets a compiler drop the code of all other kinetics. These must be the present ones.
  MCHMC_FN void assume(Kinetics kinetics) { kinetics_ = kinetics; }
  MCHMC_FN bool runs_in_time() const { return kinetics_ >= Kinetics::kNewtonian; }

  template <class V>
  MCHMC_FN EnergyTerms<V> at(V log_density) const {
    using T = Scalar<V>;
    const V excess = log_density - reference_.as<T>();
    const V rate(inverse_divisor_.as<T>());
    EnergyTerms<V> terms = {log_density, rate, rate * excess, weight_exponent_.as<T>() * excess};
    if (kinetics_ == Kinetics::kNewtonian) {
      terms.kick_rate *= exp(T(2) * terms.log_momentum);
    } else if (kinetics_ == Kinetics::kRelativistic) {
      const T dimension = divisor_.as<T>();
      const auto point = RelativisticPoint<V>::solving(
          log_mass_constant_.as<T>() - T(2) * rate * excess, dimension);
      terms = {log_density, T(1) / point.divisor(dimension), point.log_momentum(),
               point.log_weight()};
    }
    return terms;
  }

  /// ΔE in units of ln p. `gain` is the sum of what the kicks returned: the change of ln |Π| by arc
  /// length, or of ½|Π|² in time.
  template <class V>
  MCHMC_FN V energy_error(V gain, const EnergyTerms<V>& start, const EnergyTerms<V>& end) const {
    using T = Scalar<V>;
    const T divisor = divisor_.as<T>();
    const V rise = end.log_density - start.log_density;
    if (kinetics_ == Kinetics::kNewtonian) {
      // The potential is flat far out, so a step that overshoots has a finite error, and no force
      // brings the chain back. A step therefore fails if it errs by half the kinetic energy, which
      // in these units is D/2.
      const V error = gain / start.kick_rate - T(0.5) * divisor * expm1(T(2) / divisor * rise);
      return select(abs(error) < T(0.25) * divisor, error, V(NAN));
    }
    if (kinetics_ == Kinetics::kRelativistic) {
      return divisor * (gain - (end.log_momentum - start.log_momentum));
    }
    return divisor * gain - rise;
  }

 private:
  static double divisor_of(Kinetics kinetics, double q, double d) {
    if (kinetics == Kinetics::kPowerLaw) {
      return d - q;
    }
    if (kinetics == Kinetics::kRelativistic) {
      return d;
    }
    return kinetics == Kinetics::kNewtonian ? d - 2 : 1;
  }

  Kinetics kinetics_;
  Real reference_;
  Real divisor_;
  Real inverse_divisor_;
  Real weight_exponent_;
  Real log_mass_constant_;  // ln A, in the equation for the relativistic m
};

}  // namespace mchmc::detail
