#include "targets/kit/trace/assembler.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cstring>
#include <unordered_set>

#include <mchmc/errors.hpp>

namespace mchmc::detail {
namespace {

/// Stands for the cleared part of the workspace, until it is known where that begins.
constexpr auto kCleared = static_cast<Space>(-1);

/// A running float over this many terms of order 1 errs by about 1e-4.
constexpr int kLongestPlainSum = 512;

void skip_a_part(Place& place) {
  place.first += place.space == Space::kNowhere ? 0 : kLongestPlainSum * place.stride;
}

int next_place(std::size_t used, std::size_t added) {
  if (used + added > 20 * kMostEntries) {
    throw InputError("the model's data and instructions exceed a billion numbers");
  }
  return static_cast<int>(used);
}

}  // namespace

std::vector<const Node*> nodes_behind(const std::vector<View>& roots) {
  std::vector<const Node*> nodes;
  std::unordered_set<const Node*> seen;
  const auto visit = [&](const std::vector<View>& views) {
    for (const View& view : views) {
      if (!is_constant(view) && seen.insert(view.node.get()).second) {
        nodes.push_back(view.node.get());
      }
    }
  };
  visit(roots);
  for (std::size_t next = 0; next < nodes.size(); ++next) {
    visit(nodes[next]->inputs);
  }
  std::sort(nodes.begin(), nodes.end(),
            [](const Node* a, const Node* b) { return a->serial < b->serial; });
  return nodes;
}

Place ConstantPool::place_of(double number) {
  const auto [entry, is_new] = numbers_.try_emplace(std::bit_cast<std::uint64_t>(number),
                                                    next_place(target_.reals.size(), 1));
  if (is_new) {
    target_.reals.push_back(number);
  }
  return {Space::kConstants, entry->second, 0};
}

int ConstantPool::first_of(const Node& constant) {
  if (constant.size == 1) {
    return place_of(constant.numbers[0]).first;
  }
  const auto [entry, is_new] =
      nodes_.try_emplace(&constant, next_place(target_.reals.size(), constant.size));
  if (is_new) {
    target_.reals.insert(target_.reals.end(), constant.numbers.begin(), constant.numbers.end());
  }
  return entry->second;
}

int ConstantPool::indices_of(const Node& gather) {
  const auto [entry, is_new] =
      nodes_.try_emplace(&gather, next_place(target_.integers.size(), gather.size));
  if (is_new) {
    target_.integers.insert(target_.integers.end(), gather.integers.begin(), gather.integers.end());
  }
  return entry->second;
}

Place Assembler::allocate(int count) {
  if (allocated_ + cleared_ + count > kMostEntries) {
    throw InputError(
        fmt::format("the model needs over {} intermediate values a chain", kMostEntries));
  }
  allocated_ += count;
  return {Space::kWork, allocated_ - count};
}

Place Assembler::allocate_cleared(int count) {
  allocate(count);
  allocated_ -= count;
  cleared_ += count;
  return {kCleared, cleared_ - count};
}

void Assembler::emit(Instruction instruction) {
  const bool is_sum = instruction.opcode == Opcode::kAccumulate && instruction.out.stride == 0;
  if (is_sum && instruction.count > kLongestPlainSum) {
    instruction.opcode = Opcode::kAccumulateLong;
  }
  // Each part of a long total joins ln p on its own, and that is a wide sum.
  while (instruction.opcode == Opcode::kAddToTotal && instruction.count > kLongestPlainSum) {
    instructions_.push_back(instruction);
    instructions_.back().count = kLongestPlainSum;
    instruction.count -= kLongestPlainSum;
    std::for_each_n(instruction.in.items, primitive::kMostArguments, skip_a_part);
    std::for_each_n(instruction.partials.items, primitive::kMostArguments, skip_a_part);
  }
  if (instruction.count > 0) {
    instructions_.push_back(instruction);
  }
}

Place Assembler::place_of(const Node& node) {
  if (node.kind == Node::Kind::kConstant) {
    return {Space::kConstants, pool_.first_of(node)};
  }
  return node.kind == Node::Kind::kPosition ? Place{Space::kPosition, node.detail}
                                            : places_.at(&node);
}

void Assembler::compute(const Node& node, const Array<Place, primitive::kMostArguments>& partials) {
  using Kind = Node::Kind;
  if (node.kind == Kind::kPosition) {
    return;
  }
  const bool is_added_up =
      node.kind == Kind::kDot || node.kind == Kind::kCumulate || node.kind == Kind::kProduct;
  Place out = places_[&node] = is_added_up ? allocate_cleared(node.size) : allocate(node.size);
  if (node.kind == Kind::kConcatenate) {
    for (std::size_t k = 0; k < node.inputs.size(); out.first += node.integers[k++]) {
      emit({.opcode = Opcode::kApply,
            .count = node.integers[k],
            .in = {place_of(node.inputs[k])},
            .out = out});
    }
    return;
  }

  Instruction instruction = {
      .opcode = Opcode::kApply, .count = node.size, .out = out, .partials = partials};
  for (int k = 0; k < std::ssize(node.inputs); ++k) {
    instruction.in[k] = place_of(node.inputs[k]);
  }
  if (node.kind == Kind::kPrimitive) {
    instruction.primitive = node.detail;
  } else if (node.kind == Kind::kDot) {
    instruction.opcode = Opcode::kAccumulate;
    instruction.count = node.detail;
    instruction.out.stride = 0;
  } else if (node.kind == Kind::kGather) {
    instruction.opcode = Opcode::kGather;
    instruction.extra = pool_.indices_of(node);
  } else if (node.kind == Kind::kProduct) {
    instruction.opcode = Opcode::kProduct;
    instruction.extra = node.detail;
  } else {
    instruction.opcode = Opcode::kCumulate;
  }
  emit(instruction);
}

Routine Assembler::finish(TargetDefinition& target) {
  instructions_.insert(instructions_.begin(),
                       {.opcode = Opcode::kClear, .count = cleared_, .out = {kCleared}});
  const auto resolve = [&](Place& place) {
    if (place.space == kCleared) {
      place = {Space::kWork, allocated_ + place.first, place.stride};
    }
  };
  for (Instruction& instruction : instructions_) {
    resolve(instruction.out);
    std::for_each_n(instruction.in.items, primitive::kMostArguments, resolve);
    std::for_each_n(instruction.partials.items, primitive::kMostArguments, resolve);
  }

  const std::size_t words = instructions_.size() * sizeof(Instruction) / sizeof(int);
  const Routine routine = {next_place(target.integers.size(), words),
                           static_cast<int>(instructions_.size())};
  target.integers.resize(target.integers.size() + words);
  std::memcpy(&target.integers[routine.first], instructions_.data(), words * sizeof(int));
  target.workspace = std::max(target.workspace, allocated_ + cleared_);
  return routine;
}

}  // namespace mchmc::detail
