#include "targets/kit/domains.hpp"

#include <fmt/format.h>

#include <string>

#include <mchmc/errors.hpp>
#include <mchmc/kit/functions.hpp>
#include "targets/compiler/graph/values.hpp"

namespace mchmc::detail {

void check(const Value& value, const Domain& domain, const char* role) {
  const View& view = view_of(value);
  for (int i = 0; is_constant(view) && i < value.size(); ++i) {
    if (!domain.contains(constant_at(view, i))) {
      const std::string entry = subscript(value.shape(), i);
      throw InputError(fmt::format("{} must be {}, but {}{} is {}", role, domain.name,
                                   entry.empty() ? "" : "entry " + entry + " of ", describe(value),
                                   constant_at(view, i)));
    }
  }
}

// The NaN is the root of −1, because a constant NaN would be blamed on the data.
Value nan_unless(const Condition& holds) {
  return mchmc::sqrt(mchmc::select(holds, 0, -1));
}

Value log_beta(const Value& a, const Value& b) {
  return applied<primitive::LogBeta>(a, b);
}

Value log_choose(const Value& a, const Value& b) {
  return -log_beta(a + 1, b + 1) - log(a + b + 1);
}

}  // namespace mchmc::detail
