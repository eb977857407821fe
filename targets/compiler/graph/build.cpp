#include "targets/compiler/graph/build.hpp"

#include <algorithm>
#include <bit>
#include <optional>
#include <unordered_map>

#include "targets/compiler/graph/fold.hpp"
#include "targets/shapes.hpp"

namespace mchmc::detail {
namespace {

View constant_node(std::vector<double> numbers) {
  const auto size = static_cast<int>(numbers.size());
  return {std::make_shared<const Node>(Node::Kind::kConstant, size, std::vector<View>(), 0,
                                       NodeData{.numbers = std::move(numbers)})};
}

std::optional<int> common_step(const std::vector<int>& indices) {
  const int step = indices.size() > 1 ? indices[1] - indices[0] : 1;
  const auto differs = [&](int before, int after) { return after - before != step; };
  return std::ranges::adjacent_find(indices, differs) == indices.end() ? std::optional(step)
                                                                       : std::nullopt;
}

/// The entries of parts that all come from one node, or are all constants.
View join_alike(const std::vector<Slice>& parts) {
  if (parts.size() == 1) {
    return parts[0].view;
  }
  const bool are_constant = is_constant(parts[0].view);
  std::vector<double> numbers;
  std::vector<int> indices;
  for (const auto& [view, count] : parts) {
    for (int i = 0; i < count; ++i) {
      if (are_constant) {
        numbers.push_back(constant_at(view, i));
      } else {
        indices.push_back(place_of(view, i));
      }
    }
  }
  return are_constant ? numbers_view(std::move(numbers))
                      : gather({parts[0].view.node}, std::move(indices));
}

/// Joins each run of parts that are alike.
std::vector<Slice> coalesced(const std::vector<Slice>& parts) {
  std::vector<Slice> runs;
  std::vector<Slice> run;
  int count = 0;
  const auto end_run = [&] {
    if (!run.empty()) {
      runs.push_back({join_alike(run), count});
    }
    run.clear();
    count = 0;
  };
  for (const Slice& part : parts) {
    if (part.count == 0) {
      continue;
    }
    if (!run.empty() && run.back().view.node != part.view.node &&
        !(is_constant(run.back().view) && is_constant(part.view))) {
      end_run();
    }
    run.push_back(part);
    count += part.count;
  }
  end_run();
  return runs;
}

View concatenation(const std::vector<Slice>& parts) {
  std::vector<View> inputs;
  std::vector<int> sizes;
  int size = 0;
  for (const auto& [view, count] : parts) {
    inputs.push_back(view);
    sizes.push_back(count);
    size += count;
  }
  return view_of({Node::Kind::kConcatenate, size, std::move(inputs), 0, {std::move(sizes)}});
}

/// Parts that take turns among a few nodes are one gather from those, and not a copy each.
std::optional<View> join_by_gather(const std::vector<Slice>& parts, int size) {
  constexpr std::size_t kLeastPartsPerSource = 4;
  std::unordered_map<const Node*, int> offsets;
  std::vector<Slice> sources;
  std::int64_t source_size = 0;
  for (const Slice& part : parts) {
    const Node* node = part.view.node.get();
    if (offsets.try_emplace(node, static_cast<int>(source_size)).second) {
      sources.push_back({{part.view.node}, node->size});
      source_size += node->size;
    }
    if (sources.size() * kLeastPartsPerSource > parts.size() || source_size > 2 * size) {
      return std::nullopt;
    }
  }
  std::vector<int> indices;
  for (const auto& [view, count] : parts) {
    for (int i = 0; i < count; ++i) {
      indices.push_back(offsets.at(view.node.get()) + place_of(view, i));
    }
  }
  return gather(concatenation(sources), std::move(indices));
}

}  // namespace

View view_of(Node node) {
  if (node.size == 0 && node.kind != Node::Kind::kConstant) {
    return constant_node({});
  }
  if (node.kind == Node::Kind::kSum && node.detail == 0) {
    return constant_node(std::vector<double>(node.size));
  }
  const bool is_known = !node.inputs.empty() && node.kind != Node::Kind::kScan &&
                        std::ranges::all_of(node.inputs, is_constant);
  return is_known ? constant_node(folded(node))
                  : View{std::make_shared<const Node>(std::move(node))};
}

// A traced loop asks for the same few numbers in every round.
View number_view(double number) {
  constexpr int kSlotBits = 6;
  constexpr std::uint64_t kGoldenRatio = 0x9E3779B97F4A7C15;
  thread_local std::array<NodePointer, 1 << kSlotBits> recent;
  const auto bits = std::bit_cast<std::uint64_t>(number);
  NodePointer& slot = recent[bits * kGoldenRatio >> (64 - kSlotBits)];
  if (!slot || std::bit_cast<std::uint64_t>(slot->numbers()[0]) != bits) {
    slot = constant_node({number}).node;
  }
  return {slot, 0, 0};
}

View numbers_view(std::vector<double> numbers) {
  const auto is_the_first = [&](double number) {
    return std::bit_cast<std::uint64_t>(number) == std::bit_cast<std::uint64_t>(numbers[0]);
  };
  if (!numbers.empty() && std::ranges::all_of(numbers, is_the_first)) {
    return number_view(numbers[0]);
  }
  return constant_node(std::move(numbers));
}

View gather(const View& source, std::vector<int> indices) {
  if (indices.empty()) {
    return constant_node({});
  }
  const bool is_second_gather = source.node->kind == Node::Kind::kGather;
  for (int& index : indices) {
    index = place_of(source, index);
    index = is_second_gather ? source.node->integers()[index] : index;
  }
  const NodePointer& node = is_second_gather ? source.node->inputs[0].node : source.node;
  if (const std::optional<int> step = common_step(indices)) {
    return {node, indices[0], *step};
  }
  const auto size = static_cast<int>(indices.size());
  return view_of({Node::Kind::kGather, size, {{node}}, 0, {std::move(indices)}});
}

View join(const std::vector<Slice>& parts) {
  int size = 0;
  for (const Slice& part : parts) {
    size = size_of({size + part.count});
  }
  const std::vector<Slice> runs = coalesced(parts);
  if (runs.size() == 1) {
    return runs[0].view;
  }
  if (runs.size() > 1) {
    if (const std::optional<View> joined = join_by_gather(parts, size)) {
      return *joined;
    }
  }
  return concatenation(runs);
}

View with_inputs(const Node& node, std::vector<View> inputs) {
  if (node.kind == Node::Kind::kGather) {
    return gather(inputs[0], node.integers());
  }
  if (node.kind == Node::Kind::kProduct) {
    return product_view(inputs[0], inputs[1], node.size, node.detail);
  }
  return view_of({node.kind,
                  node.size,
                  std::move(inputs),
                  node.detail,
                  {.integers = node.integers(), .body = node.data().body, .ode = node.data().ode}});
}

View product_view(const View& matrix, const View& vector, int rows, int columns) {
  const auto contiguous = [](const View& view, int count) {
    return view.stride == 1 || count == 1 ? View{view.node, view.first, 1}
                                          : primitive_view<primitive::Identity>(count, view);
  };
  return view_of({Node::Kind::kProduct,
                  rows,
                  {contiguous(matrix, rows * columns), contiguous(vector, columns)},
                  columns});
}

}  // namespace mchmc::detail
