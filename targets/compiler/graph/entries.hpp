#pragma once

// What each kind of node means, entry by entry. It serves numbers, to compute constants, and
// statements, to write the body of a scan or the slope of an ODE.

#include <vector>

#include "targets/compiler/graph/node.hpp"

namespace mchmc::detail {

/// Whether entries_of() can take the node.
inline bool has_scalar_form(const Node& node) {
  const bool has_restarts = node.kind == Node::Kind::kCumulate && node.inputs.size() > 1;
  return !node.inputs.empty() && !has_restarts && node.kind != Node::Kind::kMatrix &&
         node.kind != Node::Kind::kScan && node.kind != Node::Kind::kOde;
}

/// `scalars` has zero(), input(k, i) for an entry of an input, and apply(primitive, operands).
template <class Scalars>
auto entries_of(const Node& node, Scalars& scalars) {
  using Entry = decltype(scalars.zero());
  using Operands = std::array<Entry, primitive::kMostArguments>;
  std::vector<Entry> entries;
  entries.reserve(node.size);
  const auto plus = [&](Entry a, Entry b) {
    return scalars.apply(primitive::kNumberOf<primitive::Add>, Operands{a, b});
  };
  const auto times = [&](Entry a, Entry b) {
    return scalars.apply(primitive::kNumberOf<primitive::Multiply>, Operands{a, b});
  };
  const auto entry = [&](int i) {
    if (node.kind == Node::Kind::kGather) {
      return scalars.input(0, node.integers()[i]);
    }
    if (node.kind == Node::Kind::kCumulate) {
      return i == 0 ? scalars.input(0, 0) : plus(entries.back(), scalars.input(0, i));
    }
    if (node.kind == Node::Kind::kProduct) {
      Entry total = scalars.zero();
      for (int j = 0; j < node.detail; ++j) {
        total = plus(total, times(scalars.input(0, i * node.detail + j), scalars.input(1, j)));
      }
      return total;
    }
    Operands operands{};
    for (int k = 0; k < std::ssize(node.inputs); ++k) {
      operands[k] = scalars.input(k, i);
    }
    return scalars.apply(node.detail, operands);
  };

  if (node.kind == Node::Kind::kConcatenate) {
    for (int k = 0; k < std::ssize(node.inputs); ++k) {
      for (int i = 0; i < node.integers()[k]; ++i) {
        entries.push_back(scalars.input(k, i));
      }
    }
  } else if (node.kind == Node::Kind::kSum) {
    entries.assign(node.size, scalars.zero());
    for (int i = 0; i < node.detail; ++i) {
      Entry& total = entries[node.integers().empty() ? 0 : node.integers()[i]];
      total = plus(total, scalars.input(0, i));
    }
  } else {
    for (int i = 0; i < node.size; ++i) {
      entries.push_back(entry(i));
    }
  }
  return entries;
}

}  // namespace mchmc::detail
