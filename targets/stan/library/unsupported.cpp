#include "targets/stan/library/unsupported.hpp"

#include <algorithm>
#include <array>

namespace mchmc::detail::stan {

bool is_unsupported_function(std::string_view name) {
  constexpr auto kBeginnings = std::to_array<std::string_view>(
      {"algebra_solver", "complex_", "dae", "generate_laplace", "integrate_1d", "laplace_",
       "solve_newton", "solve_powell", "wiener"});
  constexpr auto kNames = std::to_array<std::string_view>(
      {"arg", "conj", "eigendecompose", "eigenvalues", "eigenvectors", "fft", "fft2", "get_imag",
       "get_real", "inv_fft", "inv_fft2", "norm", "polar", "proj", "student_t_qf", "to_complex"});
  return name.ends_with("_unconstrain") || std::ranges::count(kNames, name) > 0 ||
         std::ranges::any_of(kBeginnings, [&](auto start) { return name.starts_with(start); });
}

}  // namespace mchmc::detail::stan
