#pragma once

#include <utility>
#include <vector>

#include <mchmc/kit/functions.hpp>
#include "targets/compiler/graph/values.hpp"

namespace mchmc::detail {

/// An odd function of x, from its value at |x|.
inline Value with_sign_of(const Value& x, const Value& size) {
  return mchmc::select(x < 0, -size, size);
}

/// A C function of each entry of a constant. So log10(1000) is exactly 3, and can serve as a size.
inline Value mapped_constant(const Value& x, double (*function)(double)) {
  std::vector<double> numbers(x.size());
  for (int i = 0; i < x.size(); ++i) {
    numbers[i] = function(constant_at(view_of(x), i));
  }
  return constant(std::move(numbers), x.shape());
}

}  // namespace mchmc::detail
