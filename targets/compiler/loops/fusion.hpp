#pragma once

// Which loop computes each node. A node that one loop reads in one way is computed in that loop's
// rows, and never stored. Any other has a loop of its own, which stores it.

#include "targets/compiler/loops/loop_passes.hpp"

namespace mchmc::detail {

struct Fusion {
  /// Row i of the loop has the node's entry first + i·stride.
  struct Home {
    int loop = kAbsent;
    int first = 0;
    int stride = 1;
    bool is_stored = false;
  };

  std::vector<int> rows;  // of each loop
  // For each node. The parts of a concatenation have the loops from its own on. A gather that is
  // not stored has none, since any loop can read through its table.
  std::vector<Home> homes;
  std::vector<int> loops_of_roots;
};

Fusion plan_fusion(const Graph& graph, const std::vector<NodePointer>& nodes, Roots roots,
                   bool fuses);

}  // namespace mchmc::detail
