#include "targets/compiler/loops/fusion.hpp"

#include <algorithm>
#include <numeric>

namespace mchmc::detail {
namespace {

/// Terms that share nothing share a loop only up to so many nodes, or registers would run out.
constexpr int kMostNodesOfJoinedRows = 8;
constexpr int kMostNodesOfJoinedScalars = 64;

bool is_row_by_row(const Node& node) {
  return node.kind == Node::Kind::kPrimitive || node.kind == Node::Kind::kProduct;
}

class FusionPlanner {
 public:
  FusionPlanner(const std::vector<NodePointer>& nodes, bool fuses) : nodes_(nodes), fuses_(fuses) {
    plan_.homes.resize(nodes.size());
  }

  Fusion plan(const Graph& graph, Roots roots) {
    if (roots == Roots::kTerms && fuses_) {
      share_loops_among_terms(graph);
    } else {
      for (const Root& root : graph.roots) {
        plan_.loops_of_roots.push_back(new_loop(root.count));
      }
    }
    for (std::size_t r = 0; r < graph.roots.size(); ++r) {
      read(graph.roots[r].view, plan_.loops_of_roots[r]);
    }
    for (auto i = std::ssize(nodes_); i-- > 0;) {
      settle(*nodes_[i], plan_.homes[i]);
    }
    return std::move(plan_);
  }

 private:
  int new_loop(int rows, bool is_scan = false) {
    plan_.rows.push_back(rows);
    are_scans_.push_back(is_scan);
    return static_cast<int>(plan_.rows.size()) - 1;
  }

  /// Terms of one length that have a node in common belong together, unless it is a coordinate.
  /// Small groups are joined too.
  void share_loops_among_terms(const Graph& graph) {
    const auto count = static_cast<int>(graph.roots.size());
    std::vector<int> leaders(count);
    std::iota(leaders.begin(), leaders.end(), 0);
    const auto leader_of = [&](int term) {
      for (; leaders[term] != term; term = leaders[term]) {
        leaders[term] = leaders[leaders[term]];
      }
      return term;
    };
    std::vector<int> owners(nodes_.size(), kAbsent);
    std::vector<int> node_counts(count, 1);
    for (int term = 0; term < count; ++term) {
      const int rows = graph.roots[term].count;
      std::vector<const Node*> waiting = {graph.roots[term].view.node.get()};
      while (!waiting.empty()) {
        const Node& node = *waiting.back();
        waiting.pop_back();
        if (!is_row_by_row(node) || node.size != rows || node.applies<primitive::Coordinate>()) {
          continue;
        }
        int& owner = owners[node.place];
        if (owner == kAbsent) {
          owner = term;
          ++node_counts[term];
          for (const View& input : node.inputs) {
            waiting.push_back(input.node.get());
          }
        } else if (const int other = leader_of(owner); other != term && rows > 1) {
          leaders[other] = term;
          node_counts[term] += node_counts[other];
        }
      }
    }

    std::vector<int> loops(count, kAbsent);
    std::map<int, std::pair<int, int>> open;  // by their rows: the last loop, and its nodes
    for (int term = 0; term < count; ++term) {
      const int leader = leader_of(term);
      const int rows = graph.roots[term].count;
      if (loops[leader] == kAbsent) {
        const int most = rows == 1 ? kMostNodesOfJoinedScalars : kMostNodesOfJoinedRows;
        if (!open.contains(rows) || open[rows].second + node_counts[leader] > most) {
          open[rows] = {new_loop(rows), 0};
        }
        loops[leader] = open[rows].first;
        open[rows].second += node_counts[leader];
      }
      plan_.loops_of_roots.push_back(loops[leader]);
    }
  }

  void store(const View& view) {
    if (!is_constant(view)) {
      plan_.homes[view.node->place].is_stored = true;
    }
  }

  /// The loop's rows read the view.
  void read(const View& view, int loop) {
    if (is_constant(view) || view.node->kind == Node::Kind::kGather) {
      return;
    }
    Fusion::Home& home = plan_.homes[view.node->place];
    const bool is_scalar = plan_.rows[loop] == 1;
    const int stride = is_scalar ? 0 : view.stride;
    const bool is_read_otherwise =
        home.loop != kAbsent &&
        (home.loop != loop || home.first != view.first || home.stride != stride);
    const bool is_product_in_scan = view.node->kind == Node::Kind::kProduct && are_scans_[loop];
    home = {loop, view.first, stride,
            home.is_stored || is_read_otherwise || (stride == 0 && !is_scalar) ||
                is_product_in_scan || !fuses_};
  }

  /// All readers of the node have been settled.
  void settle(const Node& node, Fusion::Home& home) {
    const std::vector<View>& inputs = node.inputs;
    if (node.kind == Node::Kind::kGather || node.kind == Node::Kind::kMatrix ||
        node.kind == Node::Kind::kOde) {
      std::ranges::for_each(inputs, [&](const View& input) { store(input); });
    }
    if (is_row_by_row(node) || node.kind == Node::Kind::kGather) {
      if (home.is_stored) {
        home = {new_loop(node.size), 0, 1, true};
      }
    } else {
      home = {static_cast<int>(plan_.rows.size()), 0, 1, true};
    }

    if (node.kind == Node::Kind::kPrimitive) {
      for (const View& input : inputs) {
        read(part_of(input, {nullptr, home.first, home.stride}), home.loop);
      }
    } else if (node.kind == Node::Kind::kProduct) {
      store(inputs[1]);
    } else if (node.kind == Node::Kind::kConcatenate) {
      for (std::size_t k = 0; k < inputs.size(); ++k) {
        read(inputs[k], new_loop(node.count_of_input(k)));
      }
    } else if (node.kind == Node::Kind::kSum || node.kind == Node::Kind::kCumulate) {
      read(inputs[0], new_loop(node.count_of_input(0), node.kind == Node::Kind::kCumulate));
    } else if (node.kind == Node::Kind::kScan) {
      new_loop(node.detail, true);
      for (int k = 0; k < std::ssize(inputs); ++k) {
        k < node.data().body->input_count ? read(inputs[k], home.loop) : store(inputs[k]);
      }
    }
  }

  const std::vector<NodePointer>& nodes_;
  bool fuses_;
  Fusion plan_;
  std::vector<bool> are_scans_;
};

}  // namespace

Fusion plan_fusion(const Graph& graph, const std::vector<NodePointer>& nodes, Roots roots,
                   bool fuses) {
  return FusionPlanner(nodes, fuses).plan(graph, roots);
}

}  // namespace mchmc::detail
