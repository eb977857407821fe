#include "targets/compiler/passes/repetitions.hpp"

#include <algorithm>
#include <map>

#include "targets/compiler/graph/entries.hpp"

namespace mchmc::detail {
namespace {

using Role = Repetition::Role;

constexpr int kLeastRoundsOfAScan = 16;
/// It is at most the least rounds, so every first value of a carry is one that the trace read.
constexpr int kMostLag = kLeastRoundsOfAScan;
/// Of the nodes of a round, and of the scalar operations that they come to.
constexpr int kMostPerRound = 4096;
/// Wider nodes are good loops as they are, and their scalars would be too many to compile.
constexpr int kMostOperationsPerNode = 10;
/// A node's copy in the round before is sought among so many of its ancestors.
constexpr int kMostAncestors = 128;

std::uint64_t token_of(const Node& node) {
  std::uint64_t token = mixed(mixed(static_cast<int>(node.kind), node.size), node.detail);
  for (const int integer : node.integers()) {
    token = mixed(token, integer);
  }
  return token;
}

/// Gives the role to each recursive slot that has no recursive neighbour, until none is left.
/// `followers` lists, for each slot, those that have it as a neighbour.
void trim(Repetition& repetition, const std::vector<std::vector<int>>& followers, Role role) {
  std::vector<Repetition::Slot>& slots = repetition.slots;
  std::vector<int> neighbours(slots.size());
  for (std::size_t slot = 0; slot < slots.size(); ++slot) {
    for (const int follower : followers[slot]) {
      neighbours[follower] += slots[slot].role == Role::kRecursive ? 1 : 0;
    }
  }
  std::vector<int> loose;
  for (int slot = 0; slot < repetition.period(); ++slot) {
    if (slots[slot].role == Role::kRecursive && neighbours[slot] == 0) {
      loose.push_back(slot);
    }
  }
  while (!loose.empty()) {
    const int slot = loose.back();
    loose.pop_back();
    slots[slot].role = role;
    for (const int follower : followers[slot]) {
      --neighbours[follower];
      if (neighbours[follower] == 0 && slots[follower].role == Role::kRecursive) {
        loose.push_back(follower);
      }
    }
  }
}

void assign_roles(Repetition& repetition) {
  std::vector<std::vector<int>> readers(repetition.period());
  std::vector<std::vector<int>> sources(repetition.period());
  for (int slot = 0; slot < repetition.period(); ++slot) {
    for (const int distance : repetition.slots[slot].distances) {
      if (distance > 0) {
        readers[repetition.slot_behind(slot, distance)].push_back(slot);
        sources[slot].push_back(repetition.slot_behind(slot, distance));
      }
    }
  }
  trim(repetition, readers, Role::kUpstream);
  trim(repetition, sources, Role::kDownstream);
}

class RepetitionFinder {
 public:
  RepetitionFinder(const std::vector<NodePointer>& nodes)
      : nodes_(nodes), depths_(nodes.size()), deepest_inputs_(nodes.size(), -1) {
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      tokens_.push_back(token_of(*nodes[i]));
      for (const View& input : nodes[i]->inputs) {
        const int source = place_of_node(input);
        if (source >= 0 && depths_[source] >= depths_[i]) {
          depths_[i] = depths_[source] + 1;
          deepest_inputs_[i] = source;
        }
      }
    }
  }

  /// From the end, so that the outermost of nested loops is seen first.
  std::vector<Repetition> find_all() const {
    std::vector<Repetition> found;
    for (auto last = static_cast<int>(nodes_.size()) - 1; last >= 0;) {
      Repetition longest = longest_ending_at(last);
      // Its nodes would only give the same answer again. The other half may end an outer loop.
      int next = last - std::max(1, (longest.end() - longest.begin) / 2);
      if (longest.rounds >= kLeastRoundsOfAScan) {
        assign_roles(longest);
        next = longest.begin - 1;
        if (has_scalar_recursion(longest)) {
          found.push_back(std::move(longest));
        }
      }
      last = next;
    }
    std::ranges::reverse(found);
    drop_the_many_and_short(found);
    return found;
  }

 private:
  static int place_of_node(const View& view) { return view.node->place; }

  Repetition longest_ending_at(int last) const {
    Repetition longest;
    int ancestor = depths_[last] >= kLeastRoundsOfAScan ? deepest_inputs_[last] : -1;
    for (int tried = 0; tried < kMostAncestors && ancestor >= 0; ++tried) {
      const int period = last - ancestor;
      if (period > kMostPerRound || period * kLeastRoundsOfAScan > last + 1) {
        break;
      }
      if (tokens_[ancestor] == tokens_[last] && may_be_longer(period, longest)) {
        Repetition other = with_period(last + 1, period);
        if (is_better(other, longest)) {
          longest = std::move(other);
        }
      }
      ancestor = deepest_inputs_[ancestor];
    }
    return longest;
  }

  bool may_be_longer(int period, const Repetition& longest) const {
    const int before = longest.begin - period;
    return longest.rounds < kLeastRoundsOfAScan ||
           (before >= 0 && tokens_[before] == tokens_[longest.begin]);
  }

  static bool is_better(const Repetition& other, const Repetition& longest) {
    const auto merit = [](const Repetition& each) {
      return std::pair(each.rounds >= kLeastRoundsOfAScan, each.end() - each.begin);
    };
    constexpr int kLeastRoundsOfNoChance = 3;
    return other.rounds >= kLeastRoundsOfNoChance && merit(other) > merit(longest);
  }

  /// The last two rounds show which inputs move with the rounds. Earlier ones must agree.
  Repetition with_period(int end, int period) const {
    Repetition repetition = {.begin = end, .slots = {}};
    for (int i = end - period; i < end; ++i) {
      if (!is_like(i, i - period)) {
        return {};
      }
      std::vector<int>& distances = repetition.slots.emplace_back().distances;
      for (std::size_t k = 0; k < nodes_[i]->inputs.size(); ++k) {
        const int source = place_of_node(nodes_[i]->inputs[k]);
        const bool moves = source >= period && i - source <= kMostLag * period &&
                           place_of_node(nodes_[i - period]->inputs[k]) == source - period;
        distances.push_back(moves ? i - source : 0);
      }
    }
    int last_outside = -1;
    while (repetition.begin >= period && fits(repetition, end - period, last_outside)) {
      repetition.begin -= period;
      ++repetition.rounds;
    }
    return repetition;
  }

  bool is_like(int i, int j) const {
    const Node& a = *nodes_[i];
    const Node& b = *nodes_[j];
    return tokens_[i] == tokens_[j] && a.kind == b.kind && a.size == b.size &&
           a.detail == b.detail && a.integers() == b.integers() &&
           a.inputs.size() == b.inputs.size();
  }

  /// Whether the round before the first is like the one at `model`, and all that the rounds read
  /// from outside comes before it.
  bool fits(const Repetition& repetition, int model, int& last_outside) const {
    const int begin = repetition.begin - repetition.period();
    for (int slot = 0; slot < repetition.period(); ++slot) {
      if (!is_like(begin + slot, model + slot)) {
        return false;
      }
      for (std::size_t k = 0; k < nodes_[begin + slot]->inputs.size(); ++k) {
        const View& input = nodes_[begin + slot]->inputs[k];
        const View& like = nodes_[model + slot]->inputs[k];
        const int distance = repetition.slots[slot].distances[k];
        const int source = place_of_node(input);
        if (distance == 0) {
          last_outside = std::max(last_outside, source);
        } else if (source < 0 || source != begin + slot - distance || input.first != like.first ||
                   input.stride != like.stride) {
          return false;
        }
      }
    }
    return last_outside < begin;
  }

  bool has_scalar_recursion(const Repetition& repetition) const {
    std::int64_t operations = 0;
    int count = 0;
    for (int slot = 0; slot < repetition.period(); ++slot) {
      const Node& node = *nodes_[repetition.begin + slot];
      if (repetition.slots[slot].role == Role::kRecursive) {
        if (!has_scalar_form(node)) {
          return false;
        }
        ++count;
        operations += std::max(node.size, node.count_of_input(0));
      }
    }
    return operations > 0 && operations <= std::min(kMostPerRound, kMostOperationsPerNode * count);
  }

  /// Many short series are better rolled up across the series, a round at a time.
  void drop_the_many_and_short(std::vector<Repetition>& found) const {
    const auto body_of = [&](const Repetition& repetition) {
      std::uint64_t sum = 0;
      for (int slot = 0; slot < repetition.period(); ++slot) {
        sum += tokens_[repetition.begin + slot];
      }
      return sum;
    };
    std::map<std::uint64_t, int> copies;
    for (const Repetition& repetition : found) {
      ++copies[body_of(repetition)];
    }
    std::erase_if(found,
                  [&](const Repetition& each) { return copies[body_of(each)] > each.rounds; });
  }

  const std::vector<NodePointer>& nodes_;
  std::vector<std::uint64_t> tokens_;
  std::vector<int> depths_;
  std::vector<int> deepest_inputs_;
};

}  // namespace

std::vector<Repetition> find_repetitions(const std::vector<NodePointer>& nodes) {
  return RepetitionFinder(nodes).find_all();
}

}  // namespace mchmc::detail
