#include "targets/compiler/centring/entry_walk.hpp"

#include <algorithm>
#include <numeric>

namespace mchmc::detail {

bool is_same_entry(const NodeEntry& a, const NodeEntry& b) {
  if (is_constant(a) && is_constant(b)) {
    return constant_at(a, 0) == constant_at(b, 0);
  }
  return a.node == b.node && a.first == b.first;
}

EntryWalk::EntryWalk(const Graph& graph) {
  for (const NodePointer& node : nodes_of(graph)) {
    if (node->kind == Node::Kind::kPrimitive && primitive::facts_of(node->detail).is_comparison) {
      continue;
    }
    for (int k = 0; k < std::ssize(node->inputs); ++k) {
      if (!is_constant(node->inputs[k])) {
        readers_[node->inputs[k].node.get()].emplace_back(node, k);
      }
    }
  }
}

NodeEntry EntryWalk::entry_of(const View& view, int i) {
  NodeEntry entry = repeated(view, i);
  const Node& node = *entry.node;
  if (node.kind == Node::Kind::kGather) {
    return entry_of(node.inputs[0], node.integers()[entry.first]);
  }
  if (node.kind == Node::Kind::kConcatenate) {
    const std::vector<int>& firsts = firsts_of_parts(node);
    const auto part = std::ranges::upper_bound(firsts, entry.first) - firsts.begin() - 1;
    return entry_of(node.inputs[part], entry.first - firsts[part]);
  }
  return node.applies<primitive::Identity>() ? argument(entry, 0) : entry;
}

std::vector<EntryUse> EntryWalk::uses_of(const NodeEntry& entry) {
  std::vector<EntryUse> uses;
  for (const EntryUse& use : direct_uses(*entry.node)[entry.first]) {
    const Node& reader = *use.reader;
    const bool is_part = reader.kind == Node::Kind::kConcatenate;
    if (is_part || reader.kind == Node::Kind::kGather || reader.applies<primitive::Identity>()) {
      const int place = use.row + (is_part ? firsts_of_parts(reader)[use.input] : 0);
      std::ranges::move(uses_of({use.reader, place, 0}), std::back_inserter(uses));
    } else {
      uses.push_back(use);
    }
  }
  return uses;
}

const std::vector<const Node*>& EntryWalk::parameters_behind(const NodePointer& node) {
  const auto [known, is_new] = parameters_.try_emplace(node.get());
  std::vector<const Node*>& parameters = known->second;
  if (is_new) {
    for (const NodePointer& each : nodes_of({{{{node}, node->size}}})) {
      if (each->kind == Node::Kind::kPosition) {
        parameters.push_back(each.get());
      }
    }
    std::ranges::sort(parameters);
  }
  return parameters;
}

auto EntryWalk::direct_uses(const Node& node) -> const UsesOfEntries& {
  const auto [known, is_new] = uses_.try_emplace(&node, node.size);
  UsesOfEntries& uses = known->second;
  if (!is_new) {
    return uses;
  }
  for (const auto& [reader, k] : readers_[&node]) {
    const bool is_gather = reader->kind == Node::Kind::kGather;
    const int rows = is_gather ? reader->size : reader->count_of_input(k);
    for (int row = 0; row < rows; ++row) {
      const int place = place_of(reader->inputs[k], is_gather ? reader->integers()[row] : row);
      uses[place].push_back({reader, k, row});
    }
  }
  return uses;
}

const std::vector<int>& EntryWalk::firsts_of_parts(const Node& concatenation) {
  const std::vector<int>& sizes = concatenation.integers();
  const auto [known, is_new] = firsts_.try_emplace(&concatenation, sizes.size());
  if (is_new) {
    std::exclusive_scan(sizes.begin(), sizes.end(), known->second.begin(), 0);
  }
  return known->second;
}

}  // namespace mchmc::detail
