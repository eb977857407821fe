#pragma once

// Finding where a trace repeats itself, with each round reading from the rounds before it.

#include "targets/compiler/graph/graph.hpp"

namespace mchmc::detail {

/// The nodes from `begin` on are `rounds` copies of `period` slots.
struct Repetition {
  enum class Role {
    kUpstream,    // it depends on no recursion
    kRecursive,   // it depends on one, and feeds one
    kDownstream,  // it feeds none
  };

  struct Slot {
    /// For each input, how many nodes back it lies in every round, or 0 if it is from outside.
    std::vector<int> distances;
    Role role = Role::kRecursive;
  };

  int begin = 0;
  int rounds = 0;
  std::vector<Slot> slots;

  int period() const { return static_cast<int>(slots.size()); }
  int end() const { return begin + rounds * period(); }
  int slot_behind(int slot, int distance) const {
    return ((slot - distance) % period() + period()) % period();
  }
};

/// Those that are worth a scan, in the order of the nodes.
std::vector<Repetition> find_repetitions(const std::vector<NodePointer>& nodes);

}  // namespace mchmc::detail
