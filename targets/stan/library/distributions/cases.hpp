#pragma once

// A distribution of vectors, of categories or of a regression takes many cases in one call. Each
// argument has a value for each case, or one for all.

#include <initializer_list>

#include "targets/stan/library/distributions/family.hpp"

namespace mchmc::detail::stan::distributions {

/// An argument, and the number of axes that it has for one case.
struct OfCases {
  int argument;
  std::size_t axes;
};

/// The number of cases, on which these arguments must agree.
int count_of_cases(const Call& call, std::initializer_list<OfCases> arguments);

/// The last axes of the two arguments must have one length.
void require_equal_widths(const Call& call, int first, int second);

/// The argument must be a square matrix of this order.
void require_order(const Call& call, int argument, int order);

}  // namespace mchmc::detail::stan::distributions
