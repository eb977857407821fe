#pragma once

// Following single entries of a graph: back to the operations that made them, and on to those that
// read them. Gathers and concatenations only move entries, and are looked through.

#include <optional>
#include <unordered_map>

#include "targets/compiler/graph/graph.hpp"

namespace mchmc::detail {

/// One entry of a node, as a view that repeats it.
using NodeEntry = View;

bool is_same_entry(const NodeEntry& a, const NodeEntry& b);

/// An operation reads an entry as number `row` of its input number `input`.
struct EntryUse {
  NodePointer reader;
  int input;
  int row;
};

class EntryWalk {
 public:
  explicit EntryWalk(const Graph& graph);

  /// Entry i of the view, in the node that computed it.
  NodeEntry entry_of(const View& view, int i);

  /// Argument k of an entry of a primitive.
  NodeEntry argument(const NodeEntry& entry, int k) {
    return entry_of(entry.node->inputs[k], entry.first);
  }

  /// Comparisons are left out, since they only check a value.
  std::vector<EntryUse> uses_of(const NodeEntry& entry);

  /// The positions that a node is computed from, by rising address.
  const std::vector<const Node*>& parameters_behind(const NodePointer& node);

 private:
  using UsesOfEntries = std::vector<std::vector<EntryUse>>;

  const UsesOfEntries& direct_uses(const Node& node);
  const std::vector<int>& firsts_of_parts(const Node& concatenation);

  std::unordered_map<const Node*, std::vector<std::pair<NodePointer, int>>> readers_;
  std::unordered_map<const Node*, UsesOfEntries> uses_;
  std::unordered_map<const Node*, std::vector<int>> firsts_;
  std::unordered_map<const Node*, std::vector<const Node*>> parameters_;
};

}  // namespace mchmc::detail
