#pragma once

// A team is the set of threads that share one chain. Code that loops over a chain's coordinates
// only through for_each and sum runs unchanged on any team. After either call, every member sees
// what the others wrote; values outside the loops are the same in all members.

#include <type_traits>

#include "cuda/core/value.hpp"

namespace mchmc::detail {

/// One thread has the chain, or the pack of chains, to itself.
struct Solo {
  MCHMC_FN static constexpr int size() { return 1; }
  MCHMC_FN static constexpr int rank() { return 0; }
  MCHMC_FN static void synchronise() {}

  template <class Value>
  MCHMC_FN static Value total(Value value) {
    return value;
  }
};

/// A team of a kernel that was compiled for the job. Sizes are constants there, so an Array that a
/// loop over them fills can stay in registers.
template <class Team>
concept KnowsSizes = Team::kKnowsSizes;

/// Whether to enter a branch that has a loop of the team in it. Where chains share their barriers,
/// all must enter if one does, so the branch must still select on the condition.
template <class Team, class Condition>
MCHMC_FN bool any(const Team& /*team*/, Condition condition) {
  return any(condition);
}

/// Calls body(i) for i in [0, count).
template <class Team, class Body>
MCHMC_FN void for_each(const Team& team, int count, Body body) {
  MCHMC_KEEP_LOOP
  for (int i = team.rank(); i < count; i += team.size()) {
    body(i);
  }
  team.synchronise();
}

/// Runs body() in one member, for a write outside a loop.
template <class Team, class Body>
MCHMC_FN void once(const Team& team, Body body) {
  team.synchronise();
  if (team.rank() == 0) {
    body();
  }
  team.synchronise();
}

/// The sum of term(i), a value or an Array of values, over i in [0, count).
template <class Team, class Term>
MCHMC_FN auto sum(const Team& team, int count, Term term) {
  using Value = decltype(term(0));
  Value result{};
  int i = team.rank();
  if constexpr (std::is_same_v<Team, Solo>) {
    // A second running sum hides the latency of the addition on a CPU.
    Value other{};
    for (; i + 1 < count; i += 2) {
      result += term(i);
      other += term(i + 1);
    }
    result += other;
  }
  MCHMC_KEEP_LOOP
  for (; i < count; i += team.size()) {
    result += term(i);
  }
  team.synchronise();
  return team.total(result);
}

}  // namespace mchmc::detail
