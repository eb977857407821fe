#include <algorithm>
#include <cmath>
#include <map>

#include <mchmc/errors.hpp>
#include "targets/compiler/passes/graph_passes.hpp"

namespace mchmc::detail {
namespace {

/// An entry that no term reaches may be NaN, and does no harm. One with the weight 0 still rejects
/// the point if it is not finite, so the two differ.
constexpr double kUnreached = NAN;

struct EntryWeights {
  double common = kUnreached;
  std::vector<double> each = {};  // unless all have the common one

  double operator[](int i) const { return each.empty() ? common : each[i]; }
};

void add_weight(double& total, double weight) {
  if (!std::isnan(weight)) {
    total = std::isnan(total) ? weight : total + weight;
  }
}

template <class WeightAt>
EntryWeights weights_from(int count, bool are_equal, WeightAt weight_at) {
  if (are_equal) {
    return {weight_at(0)};
  }
  EntryWeights weights = {.each = std::vector<double>(count)};
  for (int i = 0; i < count; ++i) {
    weights.each[i] = weight_at(i);
  }
  return weights;
}

bool is_finite_data(const View& view, int count) {
  const int distinct = view.stride == 0 ? 1 : count;
  for (int i = 0; is_constant(view) && i < distinct; ++i) {
    if (!std::isfinite(constant_at(view, i))) {
      return false;
    }
  }
  return is_constant(view);
}

class Distributor {
 public:
  explicit Distributor(double constant) { result_.constant = constant; }

  void add(const View& view, int count, const EntryWeights& weights) {
    if (is_constant(view)) {
      return add_constants(view, count, weights);
    }
    if (count == 0) {
      return;
    }
    Pending& pending = pending_[view.node->serial];
    pending.node = view.node;
    EntryWeights& total = pending.weights;
    const int size = view.node->size;
    const bool is_whole = size == 1 || (count == size && view.stride == 1);
    if (is_whole && weights.each.empty() && total.each.empty()) {
      return add_weight(total.common, weights.common * (size == 1 ? count : 1));
    }
    if (total.each.empty()) {
      total.each.assign(size, total.common);
    }
    for (int i = 0; i < count; ++i) {
      add_weight(total.each[place_of(view, i)], weights[i]);
    }
  }

  /// The latest node first, since by then all its weight has come in.
  Graph finish() {
    while (!pending_.empty()) {
      const Pending pending = std::move(pending_.extract(std::prev(pending_.end())).mapped());
      if (!pass_through(*pending.node, pending.weights)) {
        keep_as_term(pending);
      }
    }
    std::ranges::reverse(result_.roots);
    return std::move(result_);
  }

 private:
  struct Pending {
    NodePointer node;
    EntryWeights weights;
  };

  void add_constants(const View& view, int count, const EntryWeights& weights) {
    for (int i = 0; i < count; ++i) {
      if (std::isnan(weights[i])) {
        continue;
      }
      if (!std::isfinite(constant_at(view, i))) {
        throw InputError("a term of the log density depends on the data alone, and is " +
                         std::to_string(constant_at(view, i)));
      }
      result_.constant += weights[i] * constant_at(view, i);
    }
  }

  /// Hands the weights on to the inputs, if the node is linear in them.
  bool pass_through(const Node& node, const EntryWeights& weights) {
    const std::vector<View>& inputs = node.inputs;
    const bool are_equal = weights.each.empty();
    if (node.applies<primitive::Add>() || node.applies<primitive::Subtract>()) {
      const double sign = node.applies<primitive::Add>() ? 1 : -1;
      add(inputs[0], node.size, weights);
      add(inputs[1], node.size,
          weights_from(node.size, are_equal, [&](int i) { return sign * weights[i]; }));
    } else if (node.applies<primitive::Multiply>() ||
               node.applies<primitive::AbsorbingMultiply>()) {
      return pass_through_factor(node, 0, weights) || pass_through_factor(node, 1, weights);
    } else if (node.kind == Node::Kind::kSum) {
      const auto weight_at = [&](int i) {
        return weights[node.integers().empty() ? 0 : node.integers()[i]];
      };
      add(inputs[0], node.detail, weights_from(node.detail, are_equal, weight_at));
    } else if (node.kind == Node::Kind::kConcatenate) {
      int first = 0;
      for (std::size_t k = 0; k < inputs.size(); ++k) {
        const int count = node.integers()[k];
        add(inputs[k], count,
            weights_from(count, are_equal, [&](int i) { return weights[first + i]; }));
        first += count;
      }
    } else if (node.kind == Node::Kind::kGather) {
      pass_through_gather(node, weights);
    } else if (node.kind == Node::Kind::kProduct &&
               is_finite_data(inputs[0], node.count_of_input(0))) {
      pass_through_product(node, weights);
    } else {
      return false;
    }
    return true;
  }

  bool pass_through_factor(const Node& node, int k, const EntryWeights& weights) {
    const View& factor = node.inputs[k];
    if (!is_finite_data(factor, node.size)) {
      return false;
    }
    const bool absorbs = node.applies<primitive::AbsorbingMultiply>();
    const auto weight_at = [&](int i) {
      return absorbs && constant_at(factor, i) == 0 ? kUnreached
                                                    : weights[i] * constant_at(factor, i);
    };
    const bool are_equal = weights.each.empty() && (factor.stride == 0 || node.size == 1);
    add(node.inputs[1 - k], node.size, weights_from(node.size, are_equal, weight_at));
    return true;
  }

  void pass_through_gather(const Node& node, const EntryWeights& weights) {
    for (int i = 0; i < node.size; ++i) {
      add(repeated(node.inputs[0], node.integers()[i]), 1, {weights[i]});
    }
  }

  void pass_through_product(const Node& node, const EntryWeights& weights) {
    EntryWeights of_columns = {.each = std::vector<double>(node.detail, kUnreached)};
    for (int i = 0; i < node.size; ++i) {
      for (int j = 0; j < node.detail; ++j) {
        add_weight(of_columns.each[j],
                   weights[i] * constant_at(node.inputs[0], i * node.detail + j));
      }
    }
    add(node.inputs[1], node.detail, of_columns);
  }

  void keep_as_term(const Pending& pending) {
    const auto& [node, weights] = pending;
    if (weights.each.empty() && !std::isnan(weights.common)) {
      result_.roots.push_back({{node}, node->size, number_view(weights.common)});
      return;
    }
    std::vector<int> entries;
    std::vector<double> reached;
    for (int i = 0; i < std::ssize(weights.each); ++i) {
      if (!std::isnan(weights[i])) {
        entries.push_back(i);
        reached.push_back(weights[i]);
      }
    }
    if (const auto count = static_cast<int>(entries.size()); count > 0) {
      result_.roots.push_back(
          {gather({node}, std::move(entries)), count, numbers_view(std::move(reached))});
    }
  }

  std::map<std::uint64_t, Pending> pending_;
  Graph result_;
};

}  // namespace

void distribute_terms(Graph& graph) {
  Distributor distributor(graph.constant);
  for (const Root& root : graph.roots) {
    const auto weight_at = [&](int i) { return constant_at(root.weight, i); };
    distributor.add(root.view, root.count,
                    weights_from(root.count, root.weight.stride == 0, weight_at));
  }
  graph = distributor.finish();
}

}  // namespace mchmc::detail
