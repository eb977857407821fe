#include "targets/stan/library/distributions/family.hpp"

#include <fmt/format.h>

namespace mchmc::detail::stan::distributions {
namespace {

void require_of_known(const Call& call, int k, const Domain& domain) {
  if (call.arguments[k].is_known()) {
    check(call[k], domain, fmt::format("argument {}", k + 1).c_str());
  }
}

/// A random function lacks the variate, so that its parameters begin at 0.
Formula formula_of(const FamilyMember& member, const std::string& name, int first_parameter,
                   LastParameter last) {
  return [=](const Call& call) {
    for (int k = 0; k < call.count(); ++k) {
      const bool may_be_infinite =
          k < first_parameter || (last == LastParameter::kAnySize && k + 1 == call.count());
      require_of_known(call, k, may_be_infinite ? kAnyNumber : kFiniteNumber);
    }
    return member.apply(name.c_str(), call.values());
  };
}

}  // namespace

void require_finite_from(int first, const Call& call) {
  for (int k = first; k < call.count(); ++k) {
    require_of_known(call, k, kFiniteNumber);
  }
}

void add_random_function(Library& library, const std::string& name, Builtin builtin) {
  builtin.formula = [draw = std::move(builtin.formula)](const Call& call) {
    Quantity draws = draw(call);
    call.effects.require(draws.value() <= HUGE_VAL, "an argument is outside its domain");
    return draws;
  };
  library.add(name, std::move(builtin));
}

void add_family(Library& library, const Family& family, LastParameter last) {
  const auto add_of_variate = [&](const char* suffix, const FamilyMember& member, Form form) {
    if (member.apply) {
      const std::string name = family.name + suffix;
      const std::string signature = fmt::format("real({})", family.arguments);
      library.add(name, {signature, formula_of(member, name, 1, last), form});
    }
  };
  const bool has_mass = family.arguments.starts_with("int");
  add_of_variate(has_mass ? "_lpmf" : "_lpdf", family.density, Form::kSumOfEntries);
  add_of_variate("_cdf", family.tails.cdf, Form::kProductOfEntries);
  add_of_variate("_lcdf", family.tails.lcdf, Form::kSumOfEntries);
  add_of_variate("_lccdf", family.tails.lccdf, Form::kSumOfEntries);

  if (family.rng.apply) {
    const std::string name = family.name + "_rng";
    const std::size_t comma = family.arguments.find(", ");
    const std::string signature =
        fmt::format("{}_draws({})", has_mass ? "int" : "real",
                    comma == std::string::npos ? "" : family.arguments.substr(comma + 2));
    add_random_function(library, name,
                        {signature, formula_of(family.rng, name, 0, last), Form::kEntrywise});
  }
}

}  // namespace mchmc::detail::stan::distributions
