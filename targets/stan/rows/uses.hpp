#pragma once

// Which variables some code assigns and reads, by their slots.

#include <set>

#include "targets/stan/syntax/tree.hpp"

namespace mchmc::detail::stan {

struct Uses {
  std::set<int> assigned;  // other than where they are declared
  std::set<int> read;      // which += does too
  std::set<int> declared;
};

Uses uses_in(const Statement& statement);

bool reads_any_of(const Expression& expression, const std::set<int>& slots);

}  // namespace mchmc::detail::stan
