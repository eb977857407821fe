#include "targets/compiler/graph/graph.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "targets/compiler/graph/values.hpp"

namespace mchmc::detail {
namespace {

std::string title_of(const Node& node) {
  constexpr std::array kTitles = {"constant", "position",    "random_keys", "settings", "",
                                  "gather",   "concatenate", "sum",         "cumulate", "product",
                                  "matrix",   "scan",        "ode"};
  if (node.kind == Node::Kind::kPrimitive) {
    return primitive::facts_of(node.detail).name;
  }
  const char* title = kTitles[static_cast<int>(node.kind)];
  return node.detail == 0 ? title : fmt::format("{}<{}>", title, node.detail);
}

}  // namespace

Graph graph_of(const std::vector<Value>& values) {
  Graph graph;
  for (const Value& value : values) {
    if (value.size() > 0) {
      graph.roots.push_back({view_of(value), value.size()});
    }
  }
  return graph;
}

std::vector<NodePointer> nodes_of(const Graph& graph) {
  std::vector<NodePointer> nodes;
  const auto visit = [&](const View& view) {
    int& place = view.node->place;
    const bool is_listed = place >= 0 && place < std::ssize(nodes) && nodes[place] == view.node;
    if (!is_listed && !is_constant(view)) {
      place = static_cast<int>(nodes.size());
      nodes.push_back(view.node);
    }
  };
  for (const Root& root : graph.roots) {
    visit(root.view);
  }
  for (std::size_t next = 0; next < nodes.size(); ++next) {
    std::ranges::for_each(nodes[next]->inputs, visit);
  }

  std::vector<std::pair<std::uint64_t, int>> order;
  order.reserve(nodes.size());
  for (const NodePointer& node : nodes) {
    order.emplace_back(node->serial, node->place);
  }
  std::ranges::stable_sort(order);
  std::vector<NodePointer> sorted;
  sorted.reserve(nodes.size());
  for (const auto& [serial, found_at] : order) {
    nodes[found_at]->place = static_cast<int>(sorted.size());
    sorted.push_back(std::move(nodes[found_at]));
  }
  return sorted;
}

void Replacements::set(const Node& node, View replacement) {
  views_.resize(std::max<std::size_t>(views_.size(), node.place + 1));
  views_[node.place] = std::move(replacement);
}

const View* Replacements::find(const Node& node) const {
  const bool is_set = node.place >= 0 && node.place < std::ssize(views_) && views_[node.place].node;
  return is_set ? &views_[node.place] : nullptr;
}

View Replacements::of(const View& view) const {
  const View* found = find(*view.node);
  return found == nullptr ? view : part_of(*found, view);
}

std::vector<View> Replacements::inputs_of(const Node& node) const {
  std::vector<View> inputs;
  inputs.reserve(node.inputs.size());
  for (const View& input : node.inputs) {
    inputs.push_back(of(input));
  }
  return inputs;
}

void Replacements::update(const Node& node) {
  const auto is_replaced = [&](const View& input) { return find(*input.node) != nullptr; };
  if (std::ranges::any_of(node.inputs, is_replaced)) {
    set(node, with_inputs(node, inputs_of(node)));
  }
}

void Replacements::apply_to(Graph& graph) const {
  for (Root& root : graph.roots) {
    root.view = of(root.view);
  }
}

std::string to_text(const Graph& graph) {
  const std::vector<NodePointer> nodes = nodes_of(graph);
  const auto name_of = [&](const View& view, int count) {
    if (is_constant(view)) {
      const bool is_number = count == 1 || (count > 0 && view.stride == 0);
      return is_number ? fmt::format("{:g}", constant_at(view, 0)) : fmt::format("data[{}]", count);
    }
    const int place = view.node->place;
    const bool is_whole = view.node->size == 1 || (count == view.node->size && view.stride == 1);
    return is_whole ? fmt::format("%{}", place)
                    : fmt::format("%{}[{} by {}]", place, view.first, view.stride);
  };

  std::string text;
  for (const NodePointer& node : nodes) {
    const bool is_boolean =
        node->kind == Node::Kind::kPrimitive && primitive::facts_of(node->detail).is_comparison;
    text += fmt::format("%{}: {}[{}] = {}", node->place, is_boolean ? "bool" : "real", node->size,
                        title_of(*node));
    for (std::size_t k = 0; k < node->inputs.size(); ++k) {
      text += ' ' + name_of(node->inputs[k], node->count_of_input(k));
    }
    text += '\n';
  }
  for (const Root& root : graph.roots) {
    text += fmt::format("root[{}] {} * {}\n", root.count, name_of(root.weight, root.count),
                        name_of(root.view, root.count));
  }
  return text;
}

}  // namespace mchmc::detail
