// What depends on the time or the states becomes a statement. The rest is outer: the model computes
// it once, and gives it to the solver.

#include "targets/compiler/ode/trace_slope.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include <mchmc/errors.hpp>
#include "targets/compiler/generator/statement_text.hpp"
#include "targets/compiler/graph/entries.hpp"
#include "targets/compiler/ode/formula.hpp"

namespace mchmc::detail {
namespace {

/// An entry of the node that computes it, behind any that only rearrange.
View origin_of(View view, int i) {
  int place = place_of(view, i);
  while (view.node->kind == Node::Kind::kGather || view.node->kind == Node::Kind::kConcatenate) {
    const NodePointer node = view.node;
    std::size_t part = 0;
    if (node->kind == Node::Kind::kGather) {
      place = node->integers()[place];
    } else {
      for (; place >= node->integers()[part]; ++part) {
        place -= node->integers()[part];
      }
    }
    view = node->inputs[part];
    place = place_of(view, place);
  }
  return {view.node, place, 0};
}

/// Those that are newer than the arguments, each after its inputs.
std::vector<const Node*> nodes_of_slope(const SlopeTrace& trace) {
  std::vector<const Node*> nodes;
  std::unordered_set<const Node*> seen;
  const auto visit = [&](const View& view) {
    if (view.node->serial > trace.arguments->serial && seen.insert(view.node.get()).second) {
      nodes.push_back(view.node.get());
    }
  };
  visit(trace.slope);
  for (std::size_t next = 0; next < nodes.size(); ++next) {
    std::ranges::for_each(nodes[next]->inputs, visit);
  }
  std::ranges::sort(nodes, {}, &Node::serial);
  return nodes;
}

bool is_matrix_product(const Node& node) {
  return node.kind == Node::Kind::kMatrix &&
         node.detail == static_cast<int>(MatrixOperation::kAddProduct);
}

bool can_be_written(const Node& node) {
  const bool is_random =
      node.kind == Node::Kind::kPrimitive && node.detail >= primitive::Portable::kCount;
  return is_matrix_product(node) || (has_scalar_form(node) && !is_random);
}

[[noreturn]] void refuse_in_slope(const Node& node) {
  const auto operation = static_cast<MatrixOperation>(node.detail);
  const char* cause = "a triangular solve";
  if (node.kind == Node::Kind::kOde) {
    cause = "another ODE";
  } else if (node.kind == Node::Kind::kPrimitive) {
    cause = "a random function";
  } else if (operation == MatrixOperation::kCholesky) {
    cause = "a Cholesky factor";
  } else if (operation == MatrixOperation::kInvert) {
    cause = "an inverse or a determinant";
  } else if (operation == MatrixOperation::kEigen) {
    cause = "an eigendecomposition";
  }
  throw InputError(std::string("the slope of an ODE cannot put its time or its state through ") +
                   cause);
}

/// What else becomes a statement, of the nodes that the slope's function has made. Only a slope
/// that has passed with kNothing may be written with more.
enum class AlsoInner { kNothing, kAllWithGradient };

/// It is the `Scalars` of entries_of().
class SlopeWriter {
 public:
  SlopeWriter(const SlopeTrace& trace, AlsoInner also) : states_(trace.arguments->size - 1) {
    std::vector<int>& arguments = inner_[trace.arguments.get()];
    arguments.push_back(builder_.input(OdeArray::kTime));
    for (int i = 0; i < states_; ++i) {
      arguments.push_back(builder_.input(OdeArray::kPoint, i));
    }
    const auto is_inner = [&](const View& input) { return inner_.contains(input.node.get()); };
    for (const Node* node : nodes_of_slope(trace)) {
      const bool reads_inner = std::ranges::any_of(node->inputs, is_inner);
      if (also == AlsoInner::kNothing
              ? reads_inner
              : (reads_inner || node->has_gradient) && can_be_written(*node)) {
        node_ = node;
        std::vector<int> entries = written_node();
        inner_[node] = std::move(entries);
      }
    }
  }

  Loop formula_of(const View& view) {
    std::vector<int> outputs(states_);
    for (int i = 0; i < states_; ++i) {
      outputs[i] = entry_of(view, i);
    }
    return builder_.formula_of(outputs);
  }

  const View& outer_entry(int number) const { return outer_entries_[number]; }

  int zero() { return builder_.number(0); }
  int input(int k, int i) { return entry_of(node_->inputs[k], i); }
  int apply(int number, const Statement::Operands& operands) {
    return builder_.apply(number, operands);
  }

 private:
  std::vector<int> written_node() {
    const Node& node = *node_;
    if (!can_be_written(node)) {
      refuse_in_slope(node);
    }
    return is_matrix_product(node) ? written_product(node.matrix_sizes()) : entries_of(node, *this);
  }

  std::vector<int> written_product(MatrixSizes sizes) {
    std::vector<int> entries(node_->size, zero());
    for (int entry = 0; entry < node_->size; ++entry) {
      for (int k = 0; k < sizes.inner; ++k) {
        const int of_a = input(0, entry / sizes.columns * sizes.inner + k);
        const int of_b = input(1, entry % sizes.columns * sizes.inner + k);
        entries[entry] = builder_.plus(entries[entry], builder_.times(of_a, of_b));
      }
    }
    return entries;
  }

  int entry_of(const View& view, int i) {
    if (const auto found = inner_.find(view.node.get()); found != inner_.end()) {
      return found->second[place_of(view, i)];
    }
    const View origin = origin_of(view, i);
    if (is_constant(origin) && is_literal(constant_at(origin, 0))) {
      return builder_.number(constant_at(origin, 0));
    }
    const auto [entry, is_new] = outer_numbers_.try_emplace(
        {origin.node->serial, origin.first}, static_cast<int>(outer_entries_.size()));
    if (is_new) {
      outer_entries_.push_back(origin);
    }
    return builder_.input(OdeArray::kGiven, entry->second);
  }

  int states_;
  FormulaBuilder builder_;
  const Node* node_ = nullptr;  // that is being written
  std::unordered_map<const Node*, std::vector<int>> inner_;
  std::map<std::pair<std::uint64_t, int>, int> outer_numbers_;
  std::vector<View> outer_entries_;
};

TracedOde written_ode(const SlopeTrace& trace, AlsoInner also) {
  SlopeWriter writer(trace, also);
  TracedOde traced = {writer.formula_of(trace.first_state), writer.formula_of(trace.slope), {}};
  // Only the outer entries that the formulas still need are given.
  std::map<int, int> places;
  for (Loop* formula : {&traced.first_state, &traced.slope}) {
    for (Statement& statement : formula->statements) {
      Access& access = statement.access;
      if (access.buffer == static_cast<int>(OdeArray::kGiven)) {
        const int next = kOdeSettingCount + static_cast<int>(places.size());
        const auto [entry, is_new] = places.try_emplace(access.first, next);
        if (is_new) {
          traced.outer_entries.push_back(writer.outer_entry(access.first));
        }
        access.first = entry->second;
      }
    }
  }
  return traced;
}

}  // namespace

// Each outer entry with a gradient costs a column of sensitivities. A slope that scales a matrix of
// data by one parameter does better to do that in every call.
TracedOde in_scalars(const SlopeTrace& trace) {
  const auto columns_of = [](const TracedOde& traced) {
    return std::ranges::count_if(traced.outer_entries,
                                 [](const View& entry) { return entry.node->has_gradient; });
  };
  TracedOde lean = written_ode(trace, AlsoInner::kNothing);
  if (columns_of(lean) <= 1) {
    return lean;
  }
  TracedOde whole = written_ode(trace, AlsoInner::kAllWithGradient);
  return columns_of(whole) < columns_of(lean) ? std::move(whole) : std::move(lean);
}

}  // namespace mchmc::detail
