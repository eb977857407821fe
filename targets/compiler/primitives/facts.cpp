#include "targets/compiler/primitives/facts.hpp"

#include <vector>

#include "targets/type_name.hpp"

namespace mchmc::detail::primitive {
namespace {

template <class Primitive, class... Listed>
constexpr bool kIsAmong = List<Listed...>::template contains<Primitive>();

constexpr std::string_view kNamespace = "mchmc::detail::primitive::";

// What is not listed here gets the safe answer, so a new primitive needs no line.
template <class P>
Facts facts_about() {
  constexpr bool kIsComparison = kIsAmong<P, Less, LessOrEqual>;
  constexpr bool kIsArithmetic = kIsAmong<P, Identity, Coordinate, Held, Add, Subtract, Multiply>;
  constexpr bool kIsCheap =
      kIsComparison || kIsArithmetic || kIsAmong<P, AbsorbingMultiply, Select>;
  constexpr bool kKeepsFinite =
      kIsCheap ||
      kIsAmong<P, Floor, Tanh, Sin, Cos, Erf, InvLogit, LogAddExp, Softplus, NormalExponent>;
  constexpr bool kIsStrict = kIsArithmetic || kIsAmong<P, Log, Log1p, Sqrt, NormalExponent>;
  const auto value_at = [](const double* arguments) {
    return apply<P>([&](int k) { return arguments[k]; })[0];
  };
  return {
      .name = name_of_type(typeid(P)).substr(kNamespace.size()),
      .arity = P::kArity,
      .value_at = value_at,
      .is_comparison = kIsComparison,
      .has_derivative = !kIsComparison && !kIsAmong<P, Held, Floor>,
      .has_plain_derivatives = kHasPlainDerivatives<P>,
      .is_cheap = kIsCheap,
      .is_long = !Basic::contains<P>() || kIsAmong<P, Lgamma, LogBeta>,
      .keeps_finite = kKeepsFinite,
      .is_regular = kKeepsFinite || kIsAmong<P, Divide, Exp, Expm1, Log, Log1p, Lgamma, LogBeta>,
      .strict_count = kIsStrict ? P::kArity : (kIsAmong<P, Divide> ? 1 : 0)};
}

template <class... Primitives>
std::vector<Facts> facts_about_each(List<Primitives...> /*list*/) {
  return {facts_about<Primitives>()...};
}

}  // namespace

const Facts& facts_of(int number) {
  static const std::vector<Facts> all = facts_about_each(All());
  return all[number];
}

}  // namespace mchmc::detail::primitive
