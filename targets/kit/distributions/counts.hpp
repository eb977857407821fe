#pragma once

#include "targets/compiler/graph/values.hpp"
#include "targets/kit/distributions/tails.hpp"

namespace mchmc::detail {

/// A tail may be asked for outside the support, as a truncation does one below its bound.
inline constexpr Domain kWholeOrInfinite = {"a whole number",
                                            [](double x) { return x == std::floor(x); }};

/// The tail of a count from 0 to `most`, given what it is for 0 ≤ y < most.
inline Value tail_of_count(const Requirements& needs, Tail tail, const Value& y, const Value& most,
                           const Value& inside) {
  needs.of_constant(y, kWholeOrInfinite, "y");
  return mchmc::select(y < 0, below_support(tail),
                       mchmc::select(y >= most, above_support(tail), inside));
}

/// For a tail that is a sum over outcomes, and so differs in length from one entry to the next.
/// `of_entry` is given a function that picks the present entry of any argument.
template <class OfEntry>
Value entry_by_entry(const std::vector<int>& shape, OfEntry of_entry) {
  std::vector<Value> results;
  results.reserve(size_of(shape));
  for (int i = 0; i < size_of(shape); ++i) {
    const auto entry = [i](const Value& all) {
      return all.shape().empty() ? all : flattened(all)[i];
    };
    results.push_back(of_entry(entry));
  }
  return reshaped(concatenate(results), shape);
}

/// The trials less y, where both must be counts and y the lesser.
Value failures_among(Requirements& needs, const Value& y, const Value& trials);

/// ln C(size + y − 1, y): the ways to share y among `size`, which need not be whole.
inline Value log_multisets(const Value& size, const Value& y) {
  return -log_beta(size, y + 1) - mchmc::log(size + y);
}

}  // namespace mchmc::detail
