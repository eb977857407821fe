#include "targets/kit/trace/gradient.hpp"

#include <algorithm>

namespace mchmc::detail {
namespace {

using Kind = Node::Kind;
using Partials = Array<Place, primitive::kMostArguments>;

/// The entries from the last to the first.
Place reversed(Place place, int count) {
  return {place.space, place.first + (count - 1) * place.stride, -place.stride};
}

/// Whether two views may share an entry at different indices, which lanes of a team would race for.
bool may_collide(const View& a, const View& b) {
  return a.node == b.node && a.stride != 0 && b.stride != 0 &&
         (a.first != b.first || a.stride != b.stride);
}

class Differentiator {
 public:
  explicit Differentiator(Assembler& assembler) : assembler_(assembler) {}

  void forward(const Node& node) {
    Partials kept = {};
    for (int k = 0;
         node.kind == Kind::kPrimitive && node.has_gradient && k < std::ssize(node.inputs); ++k) {
      if (node.inputs[k].node->has_gradient && !is_at_hand(node)) {
        kept[k] = assembler_.allocate(node.size);
        kept_[&node] = kept;
      }
    }
    assembler_.compute(node, kept);
  }

  void add(const Total& total) {
    Instruction instruction = {.opcode = Opcode::kAddToTotal,
                               .count = total.count,
                               .primitive = total.primitive,
                               .extra = assembler_.pool().place_of(total.weight).first};
    std::vector<int> set_aside;
    for (int k = 0; k < std::ssize(total.inputs); ++k) {
      const View& input = total.inputs[k];
      instruction.in[k] = assembler_.place_of(input);
      const auto collides = [&](const View& earlier) { return may_collide(earlier, input); };
      if (input.node->has_gradient &&
          std::any_of(total.inputs.begin(), total.inputs.begin() + k, collides)) {
        instruction.partials[k] = assembler_.allocate_cleared(total.count);
        set_aside.push_back(k);
      } else if (input.node->has_gradient) {
        instruction.partials[k] = adjoint_of(input);
      }
    }
    assembler_.emit(instruction);
    for (const int k : set_aside) {
      pass_back(total.inputs[k], total.count, one(), instruction.partials[k]);
    }
  }

  /// Passes the node's adjoint on to its inputs.
  void backward(const Node& node) {
    const auto found = adjoints_.find(&node);
    if (found == adjoints_.end()) {
      return;
    }
    Place adjoint = found->second;
    const std::vector<View>& inputs = node.inputs;
    for (int k = 0; k < std::ssize(inputs); ++k) {
      if (node.kind == Kind::kPrimitive && inputs[k].node->has_gradient) {
        pass_back(inputs[k], node.size, partial_of(node, k), adjoint);
      } else if (node.kind == Kind::kDot) {
        pass_back(inputs[k], node.detail, assembler_.place_of(inputs[1 - k]),
                  {adjoint.space, adjoint.first, 0});
      } else if (node.kind == Kind::kConcatenate) {
        pass_back(inputs[k], node.integers[k], one(), adjoint);
        adjoint.first += node.integers[k];
      }
    }
    if (node.kind == Kind::kGather) {
      assembler_.emit({Opcode::kScatter,
                       node.size,
                       0,
                       assembler_.pool().indices_of(node),
                       {adjoint},
                       adjoint_of(inputs[0])});
    } else if (node.kind == Kind::kCumulate) {
      assembler_.emit({Opcode::kCumulate,
                       node.size,
                       0,
                       0,
                       {reversed(adjoint, node.size)},
                       reversed(adjoint_of(inputs[0]), node.size)});
    } else if (node.kind == Kind::kProduct) {
      assembler_.emit({Opcode::kTransposedProduct,
                       node.size,
                       0,
                       node.detail,
                       {assembler_.place_of(inputs[0]), adjoint},
                       adjoint_of(inputs[1])});
    }
  }

 private:
  /// Whether the primitive's derivatives are constants, or values that are stored anyway.
  static bool is_at_hand(const Node& node) {
    return node.applies<primitive::Identity>() || node.applies<primitive::Add>() ||
           node.applies<primitive::Subtract>() || node.applies<primitive::Multiply>() ||
           node.applies<primitive::Exp>();
  }

  Place partial_of(const Node& node, int k) {
    if (!is_at_hand(node)) {
      return kept_.at(&node)[k];
    }
    if (node.applies<primitive::Multiply>()) {
      return assembler_.place_of(node.inputs[1 - k]);
    }
    if (node.applies<primitive::Exp>()) {
      return assembler_.place_of(node);
    }
    return assembler_.pool().place_of(node.applies<primitive::Subtract>() && k == 1 ? -1 : 1);
  }

  Place one() { return assembler_.pool().place_of(1.0); }

  Place adjoint_of(const View& view) {
    const Node& node = *view.node;
    if (node.kind == Kind::kPosition) {
      return Assembler::part_of({Space::kOutput, node.detail}, view);
    }
    if (!adjoints_.contains(&node)) {
      adjoints_[&node] = assembler_.allocate_cleared(node.size);
    }
    return Assembler::part_of(adjoints_[&node], view);
  }

  void pass_back(const View& input, int count, Place partial, Place adjoint) {
    if (input.node->has_gradient) {
      assembler_.emit({.opcode = Opcode::kAccumulate,
                       .count = count,
                       .in = {partial, adjoint},
                       .out = adjoint_of(input)});
    }
  }

  Assembler& assembler_;
  std::unordered_map<const Node*, Partials> kept_;
  std::unordered_map<const Node*, Place> adjoints_;
};

}  // namespace

void assemble_gradient(Assembler& assembler, const std::vector<Total>& totals, int dimension) {
  std::vector<View> needed;
  for (const Total& total : totals) {
    needed.insert(needed.end(), total.inputs.begin(), total.inputs.end());
  }
  const std::vector<const Node*> nodes = nodes_behind(needed);

  assembler.emit({.opcode = Opcode::kClear, .count = dimension, .out = {Space::kOutput}});
  Differentiator differentiator(assembler);
  for (const Node* node : nodes) {
    differentiator.forward(*node);
  }
  for (const Total& total : totals) {
    differentiator.add(total);
  }
  std::for_each(nodes.rbegin(), nodes.rend(),
                [&](const Node* node) { differentiator.backward(*node); });
}

}  // namespace mchmc::detail
