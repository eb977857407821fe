#include "targets/stan/library/distributions/cases.hpp"

#include <fmt/format.h>

namespace mchmc::detail::stan::distributions {

int count_of_cases(const Call& call, std::initializer_list<OfCases> arguments) {
  std::optional<int> counted;  // the first argument that has many cases
  for (const auto& [k, axes] : arguments) {
    if (call.shape(k).size() == axes) {
      continue;
    }
    if (!counted) {
      counted = k;
    } else if (call.shape(k).front() != call.shape(*counted).front()) {
      throw InputError(
          fmt::format("arguments {} and {} must have one number of cases, but have {} and {}",
                      *counted + 1, k + 1, call.shape(*counted).front(), call.shape(k).front()));
    }
  }
  return counted ? call.shape(*counted).front() : 1;
}

void require_equal_widths(const Call& call, int first, int second) {
  if (call.shape(first).back() != call.shape(second).back()) {
    throw InputError(fmt::format("the sizes of arguments {} and {} do not fit: they are {} and {}",
                                 first + 1, second + 1, size_text(call.shape(first)),
                                 size_text(call.shape(second))));
  }
}

void require_order(const Call& call, int argument, int order) {
  if (call.shape(argument) != std::vector{order, order}) {
    throw InputError(fmt::format("argument {} must be {} x {}, not {}", argument + 1, order, order,
                                 size_text(call.shape(argument))));
  }
}

}  // namespace mchmc::detail::stan::distributions
