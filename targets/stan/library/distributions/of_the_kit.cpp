// Every family of the kit enters the library. This file has only where Stan's differ from them.

#include <map>
#include <optional>
#include <stdexcept>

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

/// What is not given is as in the kit.
struct Difference {
  std::optional<FamilyMember> density = {};
  Family (*change_tails)(Family) = nullptr;
  LastParameter last = LastParameter::kFinite;
};

std::map<std::string, Difference> differences_by_family() {
  const Difference taking_infinity = {.last = LastParameter::kAnySize};
  return {
      {"bernoulli_logit", taking_infinity},
      {"beta_binomial",
       {.density = walled_beta_binomial, .change_tails = with_known_outcomes_in_tails}},
      {"gumbel", taking_infinity},
      {"inv_gamma", {.density = walled_inv_gamma}},
      {"lognormal", {.density = walled_lognormal}},
      {"normal", taking_infinity},
      {"pareto", {.change_tails = with_no_negative_y_in_tails}},
      {"poisson", taking_infinity},
      {"poisson_log", taking_infinity},
      {"von_mises", {.change_tails = on_a_fixed_turn}},
      {"weibull", {.density = walled_weibull}},
  };
}

void add_as_in_stan(Library& library, Family family, const Difference& difference) {
  family.density = difference.density.value_or(family.density);
  if (difference.change_tails != nullptr) {
    family = difference.change_tails(family);
  }
  add_family(library, family, difference.last);
}

}  // namespace

void add_families_of_the_kit(Library& library) {
  std::map<std::string, Difference> differences = differences_by_family();
  for (const Family& family : kit_families()) {
    add_as_in_stan(library, family, differences[family.name]);
    differences.erase(family.name);
  }
  if (!differences.empty()) {
    throw std::logic_error("the kit has no family " + differences.begin()->first);
  }
}

}  // namespace mchmc::detail::stan::distributions
