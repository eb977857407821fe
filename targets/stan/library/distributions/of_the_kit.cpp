// Every family of the kit enters the library. This file has only where Stan's differ from them.

#include <map>
#include <set>

#include "targets/stan/library/distributions/walls.hpp"

namespace mchmc::detail::stan::distributions {
namespace {

/// The kit's tails take any y.
Family with_no_negative_y_in_tails(Family family) {
  for (FamilyMember* tail : {&family.tails.cdf, &family.tails.lcdf, &family.tails.lccdf}) {
    tail->apply = [apply = tail->apply](const char* name, std::span<const Value> values) {
      Requirements needs(name);
      needs.not_negative(values[0], "y");
      return needs.guarded(apply(name, values));
    };
  }
  return family;
}

/// The tails are sums over the outcomes, which must therefore be known.
Family with_known_outcomes_in_tails(Family family) {
  for (FamilyMember* tail : {&family.tails.cdf, &family.tails.lcdf, &family.tails.lccdf}) {
    tail->apply = [apply = tail->apply](const char* name, std::span<const Value> values) {
      if (!is_constant(view_of(values[0])) || !is_constant(view_of(values[1]))) {
        throw NotKnown("y and the trials must follow from the data alone");
      }
      return apply(name, values);
    };
  }
  return family;
}

Family as_in_stan(Family family) {
  const std::map<std::string, FamilyMember> walled_densities = {
      {"lognormal", walled_lognormal},
      {"inv_gamma", walled_inv_gamma},
      {"weibull", walled_weibull},
      {"beta_binomial", walled_beta_binomial}};
  const std::map<std::string, Family (*)(Family)> other_tails = {
      {"pareto", with_no_negative_y_in_tails},
      {"beta_binomial", with_known_outcomes_in_tails},
      {"von_mises", on_a_fixed_turn}};

  if (walled_densities.contains(family.name)) {
    family.density = walled_densities.at(family.name);
  }
  return other_tails.contains(family.name) ? other_tails.at(family.name)(family) : family;
}

}  // namespace

void add_families_of_the_kit(Library& library) {
  const std::set<std::string> taking_infinity = {"normal", "gumbel", "bernoulli_logit", "poisson",
                                                 "poisson_log"};
  for (const Family& family : kit_families()) {
    const bool takes_infinity = taking_infinity.contains(family.name);
    add_family(library, as_in_stan(family),
               takes_infinity ? LastParameter::kAnySize : LastParameter::kFinite);
  }
}

}  // namespace mchmc::detail::stan::distributions
