#include "targets/compiler/passes/rewrite_sums.hpp"

namespace mchmc::detail {
namespace {

constexpr int kLeastRowsToRewrite = 16;

View total_of(const std::vector<Root>& terms) {
  View total = number_view(0);
  for (const auto& [view, count, weight] : terms) {
    const View weighted = primitive_view<primitive::Multiply>(count, weight, view);
    total =
        primitive_view<primitive::Add>(1, total, view_of({Node::Kind::kSum, 1, {weighted}, count}));
  }
  return total;
}

}  // namespace

void rewrite_sums(Graph& graph, TermRewriter rewrite) {
  const auto better_than = [&](const Root& term) {
    return term.count >= kLeastRowsToRewrite ? rewrite(term) : std::vector<Root>();
  };
  Replacements replacements;
  const std::vector<NodePointer> nodes = nodes_of(graph);
  for (const NodePointer& node : nodes) {
    std::vector<Root> terms;
    if (node->kind == Node::Kind::kSum && node->size == 1) {
      terms = better_than({replacements.of(node->inputs[0]), node->detail});
    }
    terms.empty() ? replacements.update(*node) : replacements.set(*node, total_of(terms));
  }
  replacements.apply_to(graph);

  std::vector<Root> roots;
  for (const Root& term : graph.roots) {
    const std::vector<Root> terms = better_than(term);
    roots.insert(roots.end(), terms.begin(), terms.end());
    if (terms.empty()) {
      roots.push_back(term);
    }
  }
  graph.roots = std::move(roots);
}

}  // namespace mchmc::detail
