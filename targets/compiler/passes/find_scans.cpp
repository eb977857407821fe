// Only the recursive slots of a repetition go into its scan. The others are the same in every round
// and depend on no other round of theirs, so they are rolled up later like any loop.

#include <algorithm>
#include <map>
#include <optional>
#include <tuple>

#include "targets/compiler/graph/entries.hpp"
#include "targets/compiler/passes/graph_passes.hpp"
#include "targets/compiler/passes/repetitions.hpp"
#include "targets/shapes.hpp"

namespace mchmc::detail {
namespace {

/// Writes the body in scalars, as the `Scalars` of entries_of().
class ScanWriter {
 public:
  ScanWriter(const std::vector<NodePointer>& nodes, const Repetition& repetition,
             Replacements& replacements)
      : nodes_(nodes),
        repetition_(repetition),
        replacements_(replacements),
        entries_(repetition.period()) {}

  /// Replaces the recursive nodes of the slots that anything else reads.
  void replace(const std::vector<bool>& is_read) {
    std::vector<int> first_outputs(repetition_.period());
    for (slot_ = 0; slot_ < repetition_.period(); ++slot_) {
      if (is_recursive(slot_)) {
        entries_[slot_] = entries_of(node_at(0, slot_), *this);
      }
      first_outputs[slot_] = static_cast<int>(body_.outputs.size());
      if (is_read[slot_]) {
        body_.outputs.insert(body_.outputs.end(), entries_[slot_].begin(), entries_[slot_].end());
      }
    }
    const View scan = finish();
    const int rounds = repetition_.rounds;
    for (int slot = 0; slot < repetition_.period(); ++slot) {
      for (int round = 0; is_read[slot] && round < rounds; ++round) {
        replacements_.set(node_at(round, slot),
                          {scan.node, first_outputs[slot] * rounds + round, rounds});
      }
    }
  }

  int zero() {
    if (!zero_) {
      zero_ = new_input(number_view(0));
    }
    return *zero_;
  }

  int input(int k, int i) {
    const int distance = repetition_.slots[slot_].distances[k];
    const int source = repetition_.slot_behind(slot_, distance);
    if (distance == 0 || !is_recursive(source)) {
      return from_outside(k, i);
    }
    const int lag = (distance - slot_ + source) / repetition_.period();
    return value_at({source, place_of(node_at(0, slot_).inputs[k], i), lag});
  }

  int apply(int number, const std::array<int, primitive::kMostArguments>& operands) {
    if (number == primitive::kNumberOf<primitive::Add> && operands[0] == zero_) {
      return operands[1];
    }
    return append({Kind::kApply, number, operands});
  }

 private:
  using Kind = ScanBody::Statement::Kind;
  /// A slot, an entry of it, and how many rounds ago.
  using Earlier = std::tuple<int, int, int>;

  bool is_recursive(int slot) const {
    return repetition_.slots[slot].role == Repetition::Role::kRecursive;
  }

  const NodePointer& pointer_at(int round, int slot) const {
    return nodes_[repetition_.begin + round * repetition_.period() + slot];
  }

  const Node& node_at(int round, int slot) const { return *pointer_at(round, slot); }

  int append(const ScanBody::Statement& statement) {
    body_.statements.push_back(statement);
    return static_cast<int>(body_.statements.size()) - 1;
  }

  int new_input(View view) {
    inputs_.push_back(std::move(view));
    return append({Kind::kInput, static_cast<int>(inputs_.size()) - 1});
  }

  int from_outside(int k, int i) {
    std::vector<Slice> parts;
    parts.reserve(repetition_.rounds);
    for (int round = 0; round < repetition_.rounds; ++round) {
      parts.push_back({replacements_.of(repeated(node_at(round, slot_).inputs[k], i)), 1});
    }
    return new_input(join(parts));
  }

  int value_at(const Earlier& earlier) {
    const auto& [slot, entry, lag] = earlier;
    if (lag == 0) {
      return entries_[slot][entry];
    }
    if (!carries_.contains(earlier)) {
      carries_[earlier] = append({Kind::kCarry, static_cast<int>(carried_.size())});
      carried_.push_back(earlier);
    }
    return carries_.at(earlier);
  }

  /// A longer lag is a carry of a carry, so the list grows while it is read.
  View finish() {
    body_.input_count = static_cast<int>(inputs_.size());
    for (std::size_t carry = 0; carry < carried_.size(); ++carry) {
      const auto [slot, entry, lag] = Earlier(carried_[carry]);
      body_.next.push_back(value_at({slot, entry, lag - 1}));
      inputs_.push_back(replacements_.of(repeated({pointer_at(-lag, slot)}, entry)));
    }
    const int size = size_of({static_cast<int>(body_.outputs.size()), repetition_.rounds});
    return view_of({Node::Kind::kScan,
                    size,
                    std::move(inputs_),
                    repetition_.rounds,
                    {.body = std::make_shared<const ScanBody>(std::move(body_))}});
  }

  const std::vector<NodePointer>& nodes_;
  const Repetition& repetition_;
  Replacements& replacements_;
  int slot_ = 0;  // that is being written
  ScanBody body_;
  std::vector<View> inputs_;
  std::vector<std::vector<int>> entries_;  // the statements of each slot
  std::vector<Earlier> carried_;
  std::map<Earlier, int> carries_;
  std::optional<int> zero_;
};

/// For each repetition, which of its recursive slots are read from outside its recursion.
std::vector<std::vector<bool>> slots_read(const Graph& graph, const std::vector<NodePointer>& nodes,
                                          const std::vector<Repetition>& repetitions) {
  std::vector<int> recursion_of(nodes.size(), -1);
  std::vector<std::vector<bool>> are_read;
  for (const Repetition& each : repetitions) {
    for (int i = each.begin; i < each.end(); ++i) {
      if (each.slots[(i - each.begin) % each.period()].role == Repetition::Role::kRecursive) {
        recursion_of[i] = static_cast<int>(are_read.size());
      }
    }
    are_read.emplace_back(each.period());
  }
  const auto note_reading = [&](const View& view, int reader) {
    const int source = view.node->place;
    if (source >= 0 && recursion_of[source] >= 0 && recursion_of[source] != reader) {
      const Repetition& each = repetitions[recursion_of[source]];
      are_read[recursion_of[source]][(source - each.begin) % each.period()] = true;
    }
  };
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    for (const View& input : nodes[i]->inputs) {
      note_reading(input, recursion_of[i]);
    }
  }
  for (const Root& root : graph.roots) {
    note_reading(root.view, -1);
  }
  return are_read;
}

}  // namespace

void find_scans(Graph& graph) {
  const std::vector<NodePointer> nodes = nodes_of(graph);
  const std::vector<Repetition> repetitions = find_repetitions(nodes);
  if (repetitions.empty()) {
    return;
  }
  const std::vector<std::vector<bool>> are_read = slots_read(graph, nodes, repetitions);

  Replacements replacements;
  int done = 0;
  const auto update_up_to = [&](int end) {
    for (; done < end; ++done) {
      replacements.update(*nodes[done]);
    }
  };
  for (std::size_t r = 0; r < repetitions.size(); ++r) {
    const Repetition& each = repetitions[r];
    const auto update_slots = [&](Repetition::Role role) {
      for (int i = each.begin; i < each.end(); ++i) {
        if (each.slots[(i - each.begin) % each.period()].role == role) {
          replacements.update(*nodes[i]);
        }
      }
    };
    update_up_to(each.begin);
    update_slots(Repetition::Role::kUpstream);
    ScanWriter(nodes, each, replacements).replace(are_read[r]);
    update_slots(Repetition::Role::kDownstream);
    done = each.end();
  }
  update_up_to(static_cast<int>(nodes.size()));
  replacements.apply_to(graph);
}

}  // namespace mchmc::detail
