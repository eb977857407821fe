#pragma once

// The integrators, as tables of weights for alternating kicks (of the momentum) and drifts (of the
// position). Each table reads the same backwards, which makes a step reversible. Leapfrog is Eq. 14
// of Robnik et al., JMLR 24, 2023, and minimal norm is Eq. 17. The paper uses Yoshida's scheme for
// its Newtonian q = 2, and does not use Omelyan's scheme of fourth order.

#include <array>
#include <initializer_list>
#include <string_view>

#include "cuda/dynamics/splitting.hpp"

namespace mchmc::detail {

/// The symmetric splitting that opens with these weights, a kick first. The next two weights, which
/// reach its middle, follow because the kicks must sum to 1, and so must the drifts.
constexpr Splitting palindrome(std::initializer_list<double> opening) {
  const int middle = static_cast<int>(opening.size()) + 1;
  Splitting splitting;
  splitting.gradients = middle;
  const auto place = [&](int position, double weight) {
    for (const int mirrored : {position, 2 * middle - position}) {
      if (position % 2 == 0) {
        splitting.kicks[mirrored / 2] = weight;
      } else {
        splitting.drifts[mirrored / 2] = weight;
      }
    }
  };

  std::array<double, 2> left = {1, 1};
  int position = 0;
  for (const double weight : opening) {
    place(position, weight);
    left[position % 2] -= 2 * weight;
    ++position;
  }
  place(middle - 1, left[(middle - 1) % 2] / 2);
  place(middle, left[middle % 2]);
  return splitting;
}

struct Integrator {
  std::string_view name;
  int order;
  Splitting splitting;
};

inline constexpr Integrator kLeapfrog = {"leapfrog", 2, palindrome({})};
inline constexpr Integrator kMinimalNorm = {"minimal-norm", 2, palindrome({0.1931833275037836})};

inline constexpr std::array kIntegrators = {
    kLeapfrog,
    kMinimalNorm,
    Integrator{"omelyan", 4,
               palindrome({0.08398315262876693, 0.2539785108410595, 0.6822365335719091,
                           -0.03230286765269967})},
    // θ/2 and θ, with θ = 1/(2 − ∛2).
    Integrator{"yoshida", 4, palindrome({0.6756035959798289, 1.3512071919596578})},
};

}  // namespace mchmc::detail
