#pragma once

#include <algorithm>
#include <map>
#include <set>

#include "targets/compiler/centring/entry_walk.hpp"

namespace mchmc::detail {

/// Which parameters' hierarchies depend on which others. It never lets them form a cycle.
class Dependencies {
 public:
  explicit Dependencies(EntryWalk& walk) : walk_(walk) {}

  bool allow(const Node* parameter, const NodeEntry& operand) {
    return std::ranges::none_of(walk_.parameters_behind(operand.node),
                                [&](const Node* other) { return reaches(other, parameter); });
  }

  void add(const Node* parameter, const NodeEntry& operand) {
    const std::vector<const Node*>& others = walk_.parameters_behind(operand.node);
    needed_[parameter].insert(others.begin(), others.end());
  }

  /// The length of the longest chain of parameters that this one depends on.
  int depth_of(const Node* parameter) {
    if (!depths_.contains(parameter)) {
      int depth = 0;
      for (const Node* other : needed_[parameter]) {
        depth = std::max(depth, 1 + depth_of(other));
      }
      depths_[parameter] = depth;
    }
    return depths_[parameter];
  }

 private:
  bool reaches(const Node* from, const Node* to) {
    std::set<const Node*> seen = {from};
    std::vector<const Node*> waiting = {from};
    while (!waiting.empty() && !seen.contains(to)) {
      const Node* next = waiting.back();
      waiting.pop_back();
      std::ranges::copy_if(needed_[next], std::back_inserter(waiting),
                           [&](const Node* other) { return seen.insert(other).second; });
    }
    return seen.contains(to);
  }

  EntryWalk& walk_;
  std::map<const Node*, std::set<const Node*>> needed_;
  std::map<const Node*, int> depths_;
};

}  // namespace mchmc::detail
