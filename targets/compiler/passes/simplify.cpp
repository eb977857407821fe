#include <algorithm>
#include <bit>
#include <optional>
#include <unordered_set>

#include "targets/compiler/passes/graph_passes.hpp"

namespace mchmc::detail {
namespace {

/// Calls visit() with numbers that are equal for two inputs only if their entries are. One entry
/// of a datum goes by its place: rows that merely have equal data must stay apart, or the loop that
/// they came from would roll up into a tangle of gathers.
template <class Visit>
void visit_identity(const View& input, int count, Visit visit) {
  const int distinct = input.stride == 0 ? 1 : count;
  const bool goes_by_value = is_constant(input) && (distinct > 1 || input.node->size == 1);
  visit(goes_by_value ? distinct : -1);
  if (!goes_by_value) {
    visit(input.node->serial);
    visit(input.first);
    visit(count > 1 ? input.stride : 0);
  }
  for (int i = 0; goes_by_value && i < distinct; ++i) {
    visit(std::bit_cast<std::uint64_t>(constant_at(input, i)));
  }
}

template <class Visit>
void visit_identity(const Node& node, Visit visit) {
  const bool is_unique =
      node.inputs.empty() || node.kind == Node::Kind::kScan || node.kind == Node::Kind::kOde;
  visit(is_unique ? node.serial : -1);
  visit(static_cast<int>(node.kind));
  visit(node.size);
  visit(node.detail);
  visit(node.integers().size());
  std::ranges::for_each(node.integers(), visit);
  for (std::size_t k = 0; !is_unique && k < node.inputs.size(); ++k) {
    visit_identity(node.inputs[k], node.count_of_input(k), visit);
  }
}

struct HashOfWork {
  std::size_t operator()(const NodePointer& node) const {
    std::uint64_t hash = 0;
    visit_identity(*node, [&](std::uint64_t word) { hash = mixed(hash, word); });
    return hash;
  }
};

struct IsSameWork {
  bool operator()(const NodePointer& a, const NodePointer& b) const {
    const auto words_of = [](const Node& node) {
      std::vector<std::uint64_t> words;
      visit_identity(node, [&](std::uint64_t word) { words.push_back(word); });
      return words;
    };
    return a == b || words_of(*a) == words_of(*b);
  }
};

bool is_everywhere(const View& view, int count, double number) {
  return is_constant(view) && (view.stride == 0 || count == 1) && constant_at(view, 0) == number;
}

bool is_data_between(const View& view, int count, double low, double high) {
  for (int i = 0; is_constant(view) && i < count; ++i) {
    if (!(constant_at(view, i) > low && constant_at(view, i) < high)) {
      return false;
    }
  }
  return is_constant(view);
}

/// The argument k of the primitive behind a view, at the view's entries.
View argument_behind(const View& view, int k = 0) {
  return part_of(view.node->inputs[k], view);
}

class Simplifier {
 public:
  explicit Simplifier(std::size_t nodes) { known_.reserve(nodes); }

  /// The view's node must have inputs that are simplified already.
  View simplified(const View& view) {
    if (is_constant(view)) {
      return view;
    }
    const Node& node = *view.node;
    std::optional<View> better;
    if (node.kind == Node::Kind::kPrimitive) {
      better = without_repetition(node);
      better = better ? better : by_algebra(node);
    }
    return part_of(better ? *better : View{*known_.insert(view.node).first}, view);
  }

  View simplified_concatenation(const Node& node, const std::vector<View>& inputs) {
    std::vector<Slice> parts;
    for (std::size_t k = 0; k < inputs.size(); ++k) {
      parts.push_back({inputs[k], node.integers()[k]});
    }
    const auto is_root = [](const Slice& part) {
      constexpr double kLargestRoot = 1e15;  // whose square a float holds
      return part.view.node->applies<primitive::Sqrt>() ||
             is_data_between(part.view, part.count, 1 / kLargestRoot, kLargestRoot);
    };
    if (!std::ranges::all_of(parts, is_root)) {
      return simplified(join(parts));
    }
    // A series of sds often begins with a datum. As the root of one array, it can do without roots.
    for (auto& [view, count] : parts) {
      view = is_constant(view) ? primitive_view<primitive::Multiply>(count, view, view)
                               : argument_behind(view);
    }
    return make<primitive::Sqrt>(node.size, simplified(join(parts)));
  }

 private:
  template <class Primitive, class... Inputs>
  View make(int size, const Inputs&... inputs) {
    return simplified(primitive_view<Primitive>(size, inputs...));
  }

  /// f(a[g], s) is f(a, s)[g], and f(s) is computed once however many rows read it.
  std::optional<View> without_repetition(const Node& node) {
    const Node* shared = nullptr;
    std::vector<View> inputs;
    for (const View& input : node.inputs) {
      if (input.stride == 0) {
        inputs.push_back(input);
        continue;
      }
      const Node& source = *input.node;
      if (source.kind != Node::Kind::kGather || input.stride != 1 || source.size != node.size ||
          source.count_of_input(0) >= node.size) {
        return std::nullopt;
      }
      if (shared != nullptr && (shared->count_of_input(0) != source.count_of_input(0) ||
                                shared->integers() != source.integers())) {
        return std::nullopt;
      }
      shared = &source;
      inputs.push_back(source.inputs[0]);
    }
    if (node.size == 1) {
      return std::nullopt;
    }
    const int size = shared != nullptr ? shared->count_of_input(0) : 1;
    const View once = simplified(view_of({node.kind, size, std::move(inputs), node.detail}));
    return shared != nullptr ? simplified(gather(once, shared->integers())) : repeated(once);
  }

  std::optional<View> by_algebra(const Node& node) {
    using namespace primitive;
    const std::vector<View>& in = node.inputs;
    const int size = node.size;
    if (node.applies<Add>() || node.applies<Subtract>() || node.applies<Multiply>()) {
      const double neutral = node.applies<Multiply>() ? 1 : 0;
      if (is_everywhere(in[1], size, neutral)) {
        return in[0];
      }
      if (!node.applies<Subtract>() && is_everywhere(in[0], size, neutral)) {
        return in[1];
      }
    }
    if (node.applies<Log>() && in[0].node->applies<Exp>()) {
      return argument_behind(in[0]);
    }
    if (node.applies<Log>() && in[0].node->applies<Sqrt>()) {
      return make<Multiply>(size, number_view(0.5), make<Log>(size, argument_behind(in[0])));
    }
    if (node.applies<Divide>() && size > 1 && in[1].stride == 0) {
      return make<Multiply>(size, in[0], repeated(make<Divide>(1, number_view(1), in[1])));
    }
    return node.applies<NormalExponent>() ? with_variance(node) : without_positive_data(node);
  }

  /// The logarithm and the sign of a group's value times positive data are found once a group.
  std::optional<View> without_positive_data(const Node& node) {
    using namespace primitive;
    const int size = node.size;
    const bool asks_for_sign =
        facts_of(node.detail).is_comparison && is_everywhere(node.inputs[0], size, 0);
    const View& product = node.inputs.back();
    if (size == 1 || !(asks_for_sign || node.applies<Log>()) ||
        !product.node->applies<Multiply>()) {
      return std::nullopt;
    }
    const int k = is_constant(argument_behind(product, 0)) ? 0 : 1;
    const View data = argument_behind(product, k);
    const View value = argument_behind(product, 1 - k);
    if (!is_data_between(data, size, 0, HUGE_VAL) ||
        (value.stride != 0 && value.node->kind != Node::Kind::kGather)) {
      return std::nullopt;
    }
    if (asks_for_sign) {
      return simplified(view_of({node.kind, size, {node.inputs[0], value}, node.detail}));
    }
    return make<Add>(size, make<Log>(size, value), make<Log>(size, data));
  }

  /// A normal whose sd is a square root in every row needs no root. The logarithm beside it still
  /// rejects a negative variance.
  std::optional<View> with_variance(const Node& node) {
    using namespace primitive;
    const View& inverse_sd = node.inputs[2];
    const int size = node.size;
    if (inverse_sd.stride == 0 || !inverse_sd.node->applies<Divide>() ||
        !is_everywhere(argument_behind(inverse_sd), size, 1) ||
        !argument_behind(inverse_sd, 1).node->applies<Sqrt>()) {
      return std::nullopt;
    }
    const View variance = argument_behind(argument_behind(inverse_sd, 1));
    const View miss = make<Subtract>(size, node.inputs[0], node.inputs[1]);
    return make<Multiply>(size, number_view(-0.5),
                          make<Divide>(size, make<Multiply>(size, miss, miss), variance));
  }

  std::unordered_set<NodePointer, HashOfWork, IsSameWork> known_;
};

}  // namespace

void simplify(Graph& graph) {
  Replacements replacements;
  const std::vector<NodePointer> nodes = nodes_of(graph);
  Simplifier simplifier(nodes.size());
  for (const NodePointer& node : nodes) {
    View result;
    if (node->kind == Node::Kind::kConcatenate) {
      result = simplifier.simplified_concatenation(*node, replacements.inputs_of(*node));
    } else {
      replacements.update(*node);
      result = simplifier.simplified(replacements.of({node}));
    }
    if (result.node != node) {
      replacements.set(*node, std::move(result));
    }
  }
  replacements.apply_to(graph);
}

}  // namespace mchmc::detail
