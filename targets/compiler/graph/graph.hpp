#pragma once

// A whole graph, and what passes need to walk and rewrite one.

#include "targets/compiler/graph/build.hpp"

namespace mchmc::detail {

/// A term Σ weight·view of ln p, or an output, whose weight is 1.
struct Root {
  View view;
  int count;
  View weight = number_view(1);  // constant
};

struct Graph {
  std::vector<Root> roots;
  double constant = 0;  // of ln p; the kernels leave it out, so that ln p keeps its digits
};

Graph graph_of(const std::vector<Value>& values);

/// The nodes that the roots depend on, each after its inputs. Constants are left out. It
/// notes each one's `place` in the list, which spares the passes a hash table of millions.
std::vector<NodePointer> nodes_of(const Graph& graph);

/// What a pass has put in place of each node of the last such list. Nodes must be given after their
/// inputs.
class Replacements {
 public:
  void set(const Node& node, View replacement);

  View of(const View& view) const;
  std::vector<View> inputs_of(const Node& node) const;

  /// Builds the node again if any of its inputs has been replaced.
  void update(const Node& node);

  void apply_to(Graph& graph) const;

 private:
  const View* find(const Node& node) const;

  std::vector<View> views_;  // by the places; one with no node stands for no change
};

/// Folds a number into a hash.
inline std::uint64_t mixed(std::uint64_t hash, std::uint64_t number) {
  constexpr std::uint64_t kOddMultiplier = 0xD6E8FEB86659FD93;
  hash = (hash + number + 1) * kOddMultiplier;
  return hash ^ (hash >> 32);
}

/// For a person to read.
std::string to_text(const Graph& graph);

}  // namespace mchmc::detail
