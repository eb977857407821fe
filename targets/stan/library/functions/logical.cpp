// Steps, tests of a number, and choices.

#include <fmt/format.h>

#include "targets/stan/library/functions/table.hpp"
#include "targets/stan/lowering/masks.hpp"

namespace mchmc::detail::stan::functions {
namespace {

/// Every int lies strictly between these.
constexpr double kBelowLeastInt = -0x1p31 - 1;
constexpr double kAboveGreatestInt = 0x1p31;

double truth_as_number(bool holds) {
  return holds ? 1 : 0;
}

double truncated_to_int(double x) {
  if (!(x > kBelowLeastInt && x < kAboveGreatestInt)) {
    throw InputError(fmt::format("{} is outside the range of an int", x));
  }
  return static_cast<int>(x);
}

Quantity to_int(const Call& call) {
  call.effects.require(abs(call[0]) < kAboveGreatestInt, "the number must fit an int");
  return mchmc::trunc(call[0]);
}

Quantity step(const Call& call) {
  return 1 - indicator(call[0] < 0);
}

Quantity int_step(const Call& call) {
  return indicator(call[0] > 0);
}

Quantity is_inf(const Call& call) {
  return indicator(abs(call[0]) >= HUGE_VAL);
}

Quantity is_nan(const Call& call) {
  return 1 - indicator(call[0] <= HUGE_VAL);
}

Quantity logical_and(const Call& call) {
  return intersection_of(mask_of_truth(call.arguments[0]), mask_of_truth(call.arguments[1]));
}

Quantity logical_or(const Call& call) {
  return mask_of_truth(abs(call[0]) + abs(call[1]));
}

Quantity if_else(const Call& call) {
  return merged(mask_of_truth(call.arguments[0]), call.arguments[1], call.arguments[2]);
}

}  // namespace

void add_logical_functions(Library& library) {
  library.add("to_int", entrywise("int_like(real[...])", to_int, exactly<truncated_to_int>));
  library.add("step", entrywise("real(real)", step,
                                [](Numbers x) { return truth_as_number(!(x[0] < 0)); }));
  library.add("int_step", entrywise("int(real)", int_step,
                                    [](Numbers x) { return truth_as_number(x[0] > 0); }));
  library.add("is_inf", entrywise("int(real)", is_inf,
                                  [](Numbers x) { return truth_as_number(std::isinf(x[0])); }));
  library.add("is_nan", entrywise("int(real)", is_nan,
                                  [](Numbers x) { return truth_as_number(std::isnan(x[0])); }));
  library.add("logical_and", {"int(real, real)", logical_and});
  library.add("logical_or", {"int(real, real)", logical_or});
  library.add("if_else", {"real(real, real, real); vector(real, vector, vector); "
                          "row_vector(real, row_vector, row_vector); matrix(real, matrix, matrix)",
                          if_else});
}

}  // namespace mchmc::detail::stan::functions
