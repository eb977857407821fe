#include "targets/stan/library/distributions/family.hpp"

#include <fmt/format.h>

namespace mchmc::detail::stan::distributions {
namespace {

constexpr Domain kAnyNumber = {"a number", [](double x) { return !std::isnan(x); }};
constexpr Domain kFiniteNumber = {"finite", [](double x) { return std::isfinite(x); }};

void require_of_known(const Call& call, int k, const Domain& domain) {
  if (call.arguments[k].is_known()) {
    check(call[k], domain, fmt::format("argument {}", k + 1).c_str());
  }
}

/// A random function lacks the variate, so that its parameters begin at 0.
Formula formula_of(const Family& family, const Member& member, const std::string& name,
                   int first_parameter) {
  return [=, last_may_be_infinite = family.last_may_be_infinite](const Call& call) {
    for (int k = 0; k < call.count(); ++k) {
      const bool may_be_infinite =
          k < first_parameter || (last_may_be_infinite && k + 1 == call.count());
      require_of_known(call, k, may_be_infinite ? kAnyNumber : kFiniteNumber);
    }
    return member.apply(name.c_str(), call);
  };
}

}  // namespace

Member exponential_of(const Member& logarithm) {
  Member member;
  member.apply = [=](const char* name, const Call& call) {
    return mchmc::exp(logarithm.apply(name, call));
  };
  return member;
}

void require_finite_from(int first, const Call& call) {
  for (int k = first; k < call.count(); ++k) {
    require_of_known(call, k, kFiniteNumber);
  }
}

void add_family(Library& library, const Family& family) {
  const auto add = [&](const char* suffix, const Member& member, const std::string& signature,
                       Form form) {
    if (member.apply) {
      const std::string name = family.name + suffix;
      const int first_parameter = form == Form::kEntrywise ? 0 : 1;
      library.add(name, {signature, formula_of(family, member, name, first_parameter), form});
    }
  };
  const bool has_mass = family.arguments.starts_with("int");
  const std::string of_variate = fmt::format("real({})", family.arguments);
  add(has_mass ? "_lpmf" : "_lpdf", family.density, of_variate, Form::kSumOfEntries);
  add("_cdf", family.tails.cdf, of_variate, Form::kProductOfEntries);
  add("_lcdf", family.tails.lcdf, of_variate, Form::kSumOfEntries);
  add("_lccdf", family.tails.lccdf, of_variate, Form::kSumOfEntries);

  const std::size_t comma = family.arguments.find(", ");
  const std::string parameters =
      comma == std::string::npos ? "" : family.arguments.substr(comma + 2);
  add("_rng", family.rng, fmt::format("{}_draws({})", has_mass ? "int" : "real", parameters),
      Form::kEntrywise);
}

}  // namespace mchmc::detail::stan::distributions
