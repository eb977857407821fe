#include "targets/compiler/graph/graph.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

#include "targets/compiler/graph/values.hpp"

namespace mchmc::detail {
namespace {

std::string title_of(const Node& node) {
  constexpr std::array kTitles = {"constant", "position",    "random_keys", "",
                                  "gather",   "concatenate", "sum",         "cumulate",
                                  "product",  "matrix",      "scan"};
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
  std::unordered_set<const Node*> seen;
  const auto visit = [&](const View& view) {
    if (!is_constant(view) && seen.insert(view.node.get()).second) {
      nodes.push_back(view.node);
    }
  };
  for (const Root& root : graph.roots) {
    visit(root.view);
  }
  for (std::size_t next = 0; next < nodes.size(); ++next) {
    std::ranges::for_each(nodes[next]->inputs, visit);
  }
  std::ranges::sort(nodes, {}, &Node::serial);
  return nodes;
}

std::unordered_map<const Node*, int> places_in(const std::vector<NodePointer>& nodes) {
  std::unordered_map<const Node*, int> places;
  places.reserve(nodes.size());
  for (int i = 0; i < std::ssize(nodes); ++i) {
    places.emplace(nodes[i].get(), i);
  }
  return places;
}

View Replacements::of(const View& view) const {
  const auto found = views_.find(view.node.get());
  return found == views_.end() ? view : part_of(found->second, view);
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
  const auto is_replaced = [&](const View& input) { return views_.contains(input.node.get()); };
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
  const auto places = places_in(nodes);
  const auto name_of = [&](const View& view, int count) {
    if (is_constant(view)) {
      const bool is_number = count == 1 || (count > 0 && view.stride == 0);
      return is_number ? fmt::format("{:g}", constant_at(view, 0)) : fmt::format("data[{}]", count);
    }
    const int place = places.at(view.node.get());
    const bool is_whole = view.node->size == 1 || (count == view.node->size && view.stride == 1);
    return is_whole ? fmt::format("%{}", place)
                    : fmt::format("%{}[{} by {}]", place, view.first, view.stride);
  };

  std::string text;
  for (const NodePointer& node : nodes) {
    const bool is_boolean =
        node->kind == Node::Kind::kPrimitive && primitive::facts_of(node->detail).is_comparison;
    text += fmt::format("%{}: {}[{}] = {}", places.at(node.get()), is_boolean ? "bool" : "real",
                        node->size, title_of(*node));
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
