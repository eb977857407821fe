// Nodes are alike if they do the same to inputs that are alike. Such nodes are equally deep, so
// none depends on another, and one node can compute them all.

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>

#include "targets/compiler/passes/graph_passes.hpp"
#include "targets/shapes.hpp"

namespace mchmc::detail {
namespace {

using Members = std::vector<const Node*>;

constexpr std::size_t kLeastRounds = 4;
/// A longer node is a good loop as it is, and needs no table of indices.
constexpr int kMostEntriesOfARound = 24;

/// A hash of how a root reaches each node. It keeps the statements of one loop's body apart.
std::vector<std::uint64_t> roles_of(const std::vector<NodePointer>& nodes) {
  std::vector<std::uint64_t> roles(nodes.size());
  for (auto i = std::ssize(nodes); i-- > 0;) {
    const Node& node = *nodes[i];
    const bool is_list =
        node.kind == Node::Kind::kConcatenate && node.inputs.size() >= kLeastRounds;
    const int operation = node.kind == Node::Kind::kPrimitive ? node.detail : -1;
    for (std::size_t k = 0; k < node.inputs.size(); ++k) {
      if (!is_constant(node.inputs[k])) {
        std::uint64_t& role = roles[node.inputs[k].node->place];
        role = role != 0 ? role : mixed(mixed(roles[i], operation), is_list ? 0 : k);
      }
    }
  }
  return roles;
}

/// Whether rounds can be stacked as rows of the first input, if they share the second.
bool takes_rows(const Node& node) {
  return node.kind == Node::Kind::kProduct ||
         (node.kind == Node::Kind::kMatrix && node.inputs.size() == 2);
}

bool can_roll(const Node& node) {
  if (node.kind == Node::Kind::kConcatenate) {
    return node.size <= kMostEntriesOfARound;
  }
  return node.kind == Node::Kind::kPrimitive || node.kind == Node::Kind::kGather ||
         node.kind == Node::Kind::kSum || takes_rows(node) ||
         (node.kind == Node::Kind::kCumulate && node.inputs.size() == 1);
}

/// The sets of nodes that are alike, each after those of its inputs.
std::vector<Members> sets_of_alike(const std::vector<NodePointer>& nodes) {
  const std::vector<std::uint64_t> roles = roles_of(nodes);
  std::vector<Members> sets;
  std::vector<int> set_of(nodes.size());
  std::map<std::vector<std::uint64_t>, int> sets_by_key;
  std::vector<std::uint64_t> key;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const Node& node = *nodes[i];
    key.assign({static_cast<std::uint64_t>(node.kind)});
    // Solvers stay apart, but what follows those of a loop can still be rolled up.
    if (can_roll(node) || node.kind == Node::Kind::kOde) {
      key.push_back(roles[i]);
      key.push_back(node.kind == Node::Kind::kSum ? 0 : node.detail);
      for (const View& input : node.inputs) {
        key.push_back(is_constant(input) ? -1 : set_of[input.node->place]);
      }
    } else if (node.kind != Node::Kind::kPosition || node.size > 1) {
      key.push_back(node.serial);
    }
    if (takes_rows(node)) {
      const View& shared = node.inputs[1];
      key.push_back(shared.node->serial);
      key.push_back(shared.first);
      key.push_back(shared.stride);
      key.push_back(node.count_of_input(1));
      key.push_back(node.kind == Node::Kind::kMatrix ? node.matrix_sizes().inner : 0);
    }
    const auto [entry, is_new] = sets_by_key.try_emplace(key, static_cast<int>(sets.size()));
    if (is_new) {
      sets.emplace_back();
    }
    set_of[i] = entry->second;
    sets[entry->second].push_back(&node);
  }
  return sets;
}

/// In a dot, 0 absorbs NaN, and in a product it does not. That shows where a row that is not finite
/// goes unused, or a column of zeros hides an entry of the vector.
bool may_mask_a_nan(const View& matrix, int rows, int columns) {
  for (int j = 0; j < columns; ++j) {
    double size = 0;
    for (int i = 0; i < rows; ++i) {
      size += std::abs(constant_at(matrix, i * columns + j));
    }
    if (size == 0 || !std::isfinite(size)) {
      return true;
    }
  }
  return false;
}

class Roller {
 public:
  Roller(const Members& members, const Replacements& replacements)
      : members_(members), first_(*members.front()), replacements_(replacements) {}

  /// The entries of all members, one after another, if that is worth a node.
  std::optional<View> rolled() {
    if (members_.size() < kLeastRounds || !can_roll(first_)) {
      return std::nullopt;
    }
    std::int64_t size = 0;
    std::int64_t read = 0;
    for (const Node* member : members_) {
      size += member->size;
      read += member->kind == Node::Kind::kGather ? member->size : member->count_of_input(0);
    }
    if (std::max(size, read) > kMostEntries) {
      return std::nullopt;
    }
    size_ = static_cast<int>(size);
    if (std::optional<View> product = as_product_with_data()) {
      return product;
    }
    const std::int64_t work = takes_rows(first_) ? size : read;
    if (work > kMostEntriesOfARound * std::ssize(members_)) {
      return std::nullopt;
    }
    return by_kind();
  }

 private:
  View joined_input(std::size_t k) const {
    std::vector<Slice> parts;
    parts.reserve(members_.size());
    for (const Node* member : members_) {
      parts.push_back({replacements_.of(member->inputs[k]), member->count_of_input(k)});
    }
    return join(parts);
  }

  View by_kind() const {
    if (first_.kind == Node::Kind::kPrimitive) {
      std::vector<View> inputs;
      for (std::size_t k = 0; k < first_.inputs.size(); ++k) {
        inputs.push_back(joined_input(k));
      }
      return view_of({first_.kind, size_, std::move(inputs), first_.detail});
    }
    if (takes_rows(first_)) {
      return stacked_rows();
    }
    if (first_.kind == Node::Kind::kSum) {
      return separate_sums();
    }
    return first_.kind == Node::Kind::kCumulate ? separate_running_sums() : rearranged();
  }

  View stacked_rows() const {
    const View shared = replacements_.of(first_.inputs[1]);
    if (first_.kind == Node::Kind::kProduct) {
      return product_view(joined_input(0), shared, size_, first_.detail);
    }
    const auto [rows, inner, columns] = first_.matrix_sizes();
    return view_of({first_.kind,
                    size_,
                    {joined_input(0), shared},
                    first_.detail,
                    {{size_ / columns, inner, columns}}});
  }

  View separate_sums() const {
    std::vector<int> totals;
    int first = 0;
    for (const Node* member : members_) {
      for (int i = 0; i < member->detail; ++i) {
        totals.push_back(first + (member->integers().empty() ? 0 : member->integers()[i]));
      }
      first += member->size;
    }
    const auto count = static_cast<int>(totals.size());
    return view_of({first_.kind, size_, {joined_input(0)}, count, {std::move(totals)}});
  }

  View separate_running_sums() const {
    std::vector<double> goes_on;
    for (const Node* member : members_) {
      goes_on.push_back(0);
      goes_on.insert(goes_on.end(), member->size - 1, 1);
    }
    return view_of({first_.kind, size_, {joined_input(0), numbers_view(std::move(goes_on))}});
  }

  /// For gathers and concatenations.
  View rearranged() const {
    std::vector<Slice> parts;
    for (const Node* member : members_) {
      const std::vector<View> inputs = replacements_.inputs_of(*member);
      for (std::size_t k = 0; k < member->integers().size(); ++k) {
        const int integer = member->integers()[k];
        parts.push_back(first_.kind == Node::Kind::kGather ? Slice{repeated(inputs[0], integer), 1}
                                                           : Slice{inputs[k], integer});
      }
    }
    return join(parts);
  }

  /// Dots of rows of data with one vector.
  std::optional<View> as_product_with_data() const {
    if (first_.kind != Node::Kind::kSum || size_ != std::ssize(members_)) {
      return std::nullopt;
    }
    std::vector<Slice> rows;
    View shared;
    for (const Node* member : members_) {
      const View& terms = member->inputs[0];
      if (member->detail != first_.detail ||
          (!terms.node->applies<primitive::Multiply>() &&
           !terms.node->applies<primitive::AbsorbingMultiply>())) {
        return std::nullopt;
      }
      const int of_data = is_constant(terms.node->inputs[0]) ? 0 : 1;
      const View row = part_of(terms.node->inputs[of_data], terms);
      const View vector = part_of(terms.node->inputs[1 - of_data], terms);
      shared = rows.empty() ? vector : shared;
      if (!is_constant(row) || vector.node != shared.node || vector.first != shared.first ||
          vector.stride != shared.stride) {
        return std::nullopt;
      }
      rows.push_back({row, member->detail});
    }
    const View matrix = join(rows);
    if (may_mask_a_nan(matrix, size_, first_.detail)) {
      return std::nullopt;
    }
    return product_view(matrix, replacements_.of(shared), size_, first_.detail);
  }

  const Members& members_;
  const Node& first_;
  const Replacements& replacements_;
  int size_ = 0;
};

}  // namespace

void roll_up(Graph& graph) {
  const std::vector<NodePointer> nodes = nodes_of(graph);
  Replacements replacements;
  for (const Members& members : sets_of_alike(nodes)) {
    const std::optional<View> rolled = Roller(members, replacements).rolled();
    int first = 0;
    for (const Node* member : members) {
      if (rolled) {
        replacements.set(*member, {rolled->node, place_of(*rolled, first), rolled->stride});
        first += member->size;
      } else {
        replacements.update(*member);
      }
    }
  }
  replacements.apply_to(graph);
}

}  // namespace mchmc::detail
