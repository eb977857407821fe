// Constants, rounding, powers and logarithms, and the circular and hyperbolic functions.

#include <limits>
#include <numbers>

#include "targets/stan/library/functions/table.hpp"

namespace mchmc::detail::stan::functions {
namespace {

Builtin named_constant(double number) {
  return {"real()", [=](const Call& /*call*/) { return number; }};
}

void add_constants(Library& library) {
  library.add("pi", named_constant(std::numbers::pi));
  library.add("e", named_constant(std::numbers::e));
  library.add("sqrt2", named_constant(std::numbers::sqrt2));
  library.add("log2", named_constant(std::numbers::ln2));
  library.add("log10", named_constant(std::numbers::ln10));
  library.add("not_a_number", named_constant(NAN));
  library.add("positive_infinity", named_constant(HUGE_VAL));
  library.add("negative_infinity", named_constant(-HUGE_VAL));
  library.add("machine_precision", named_constant(std::numeric_limits<double>::epsilon()));
}

void add_rounding(Library& library) {
  const auto magnitude = [](const Call& call) { return abs(call[0]); };
  library.add("abs", entrywise("int_like(int[...])", magnitude, exactly<std::fabs>));
  library.add("abs", unary(abs, exactly<std::fabs>));
  library.add("fabs", unary(abs, exactly<std::fabs>));
  library.add("fdim", binary(mchmc::fdim<>, exactly<std::fdim>));
  library.add("fmin", binary(mchmc::fmin<>, exactly<std::fmin>));
  library.add("fmax", binary(mchmc::fmax<>, exactly<std::fmax>));
  library.add("fmod", binary(mchmc::fmod<>, exactly<std::fmod>));
  library.add("floor", unary(mchmc::floor<>, exactly<std::floor>));
  library.add("ceil", unary(mchmc::ceil<>, exactly<std::ceil>));
  library.add("round", unary(mchmc::round<>, exactly<std::round>));
  library.add("trunc", unary(mchmc::trunc<>, exactly<std::trunc>));
}

Quantity product_and_sum(const Call& call) {
  return mchmc::fma(call[0], call[1], call[2]);
}

Quantity times_power_of_two(const Call& call) {
  return call[0] * mchmc::exp2(call[1]);
}

void add_powers(Library& library) {
  library.add("sqrt", unary(sqrt, exactly<std::sqrt>));
  library.add("cbrt", unary(mchmc::cbrt<>, exactly<std::cbrt>));
  library.add("square", entrywise(kUnary, square_of_first, [](Numbers x) { return x[0] * x[0]; }));
  library.add("inv", unary(inv<>, [](Numbers x) { return 1 / x[0]; }));
  library.add("inv_sqrt", unary(inv_sqrt<>, [](Numbers x) { return 1 / std::sqrt(x[0]); }));
  library.add("inv_square", unary(inv_square<>, [](Numbers x) { return 1 / (x[0] * x[0]); }));
  library.add("hypot", binary(mchmc::hypot<>, exactly<std::hypot>));
  library.add("exp", unary(exp, exactly<std::exp>));
  library.add("exp2", unary(mchmc::exp2<>, exactly<std::exp2>));
  library.add("expm1", unary(expm1, exactly<std::expm1>));
  library.add("log", unary(log, exactly<std::log>));
  library.add("log2", unary(mchmc::log2<>, exactly<std::log2>));
  library.add("log10", unary(mchmc::log10<>, exactly<std::log10>));
  library.add("log1p", unary(log1p, exactly<std::log1p>));
  library.add("log1m", unary(log1m<>, [](Numbers x) { return std::log1p(-x[0]); }));
  library.add("fma", entrywise("real_like(numbers, numbers, numbers)", product_and_sum,
                               [](Numbers x) { return std::fma(x[0], x[1], x[2]); }));
  library.add("ldexp", entrywise("real_like(numbers, int[...])", times_power_of_two, [](Numbers x) {
                return std::ldexp(x[0], static_cast<int>(x[1]));
              }));
}

void add_trigonometry(Library& library) {
  library.add("cos", unary(cos, exactly<std::cos>));
  library.add("sin", unary(sin, exactly<std::sin>));
  library.add("tan", unary(mchmc::tan<>, exactly<std::tan>));
  library.add("acos", unary(mchmc::acos<>, exactly<std::acos>));
  library.add("asin", unary(mchmc::asin<>, exactly<std::asin>));
  library.add("atan", unary(mchmc::atan<>, exactly<std::atan>));
  library.add("atan2", binary(mchmc::atan2<>, exactly<std::atan2>));
  library.add("cosh", unary(mchmc::cosh<>, exactly<std::cosh>));
  library.add("sinh", unary(mchmc::sinh<>, exactly<std::sinh>));
  library.add("tanh", unary(mchmc::tanh, exactly<std::tanh>));
  library.add("acosh", unary(mchmc::acosh<>, exactly<std::acosh>));
  library.add("asinh", unary(mchmc::asinh<>, exactly<std::asinh>));
  library.add("atanh", unary(mchmc::atanh<>, exactly<std::atanh>));
}

}  // namespace

void add_elementary_functions(Library& library) {
  add_constants(library);
  add_rounding(library);
  add_powers(library);
  add_trigonometry(library);
}

}  // namespace mchmc::detail::stan::functions
