#include <array>
#include <utility>

#include "targets/stan/library/functions/table.hpp"

namespace mchmc::detail::stan {
namespace {

/// What the operators are called as functions, and names that Stan has removed.
void add_second_names_of_functions(Library& library) {
  constexpr auto kAliases = std::to_array<std::pair<const char*, const char*>>({
      {"add", "operator+"},
      {"plus", "operator+"},
      {"subtract", "operator-"},
      {"minus", "operator-"},
      {"multiply", "operator*"},
      {"divide", "operator/"},
      {"modulus", "operator%"},
      {"elt_multiply", "operator.*"},
      {"elt_divide", "operator./"},
      {"logical_eq", "operator=="},
      {"logical_neq", "operator!="},
      {"logical_lt", "operator<"},
      {"logical_lte", "operator<="},
      {"logical_gt", "operator>"},
      {"logical_gte", "operator>="},
      {"logical_negation", "operator!"},
      {"operator\\", "mdivide_left"},
      {"std_normal_qf", "inv_Phi"},
      {"multiply_log", "lmultiply"},
      {"binomial_coefficient_log", "lchoose"},
      {"cov_exp_quad", "gp_exp_quad_cov"},
  });
  for (const auto& [name, of_function] : kAliases) {
    library.add_alias(name, of_function);
  }
}

}  // namespace

void add_functions(Library& library) {
  functions::add_elementary_functions(library);
  functions::add_logical_functions(library);
  functions::add_probability_functions(library);
  functions::add_gamma_functions(library);
  functions::add_combinatorial_functions(library);
  functions::add_bessel_functions(library);
  functions::add_inverse_functions(library);
  functions::add_hypergeometric_functions(library);
  functions::add_reductions(library);
  functions::add_order_statistics(library);
  functions::add_constructors(library);
  functions::add_conversions(library);
  functions::add_slices(library);
  functions::add_matrix_products(library);
  functions::add_matrix_divisions(library);
  functions::add_matrix_powers(library);
  functions::add_decompositions(library);
  functions::add_covariance_functions(library);
  functions::add_sparse_functions(library);
  functions::add_hidden_markov_functions(library);
  add_second_names_of_functions(library);
}

}  // namespace mchmc::detail::stan
