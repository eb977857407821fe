#pragma once

// Lays a graph's nodes out in memory, and writes the instructions that compute them.

#include <map>
#include <unordered_map>

#include "targets/compiler/graph/node.hpp"
#include "targets/definition.hpp"
#include "targets/kit/program/instruction.hpp"

namespace mchmc::detail {

/// The nodes that these views depend on, each after its inputs. Constants are left out.
std::vector<const Node*> nodes_behind(const std::vector<View>& roots);

/// A target's reals and integers, which its routines share.
class ConstantPool {
 public:
  explicit ConstantPool(TargetDefinition& target) : target_(target) {}

  Place place_of(double number);
  int first_of(const Node& constant);
  /// Where the node's integers are.
  int indices_of(const Node& gather);

 private:
  TargetDefinition& target_;
  std::map<std::uint64_t, int> numbers_;  // by their bits
  std::unordered_map<const Node*, int> nodes_;
};

/// Writes one routine.
class Assembler {
 public:
  explicit Assembler(ConstantPool& pool) : pool_(pool) {}

  ConstantPool& pool() { return pool_; }

  void place(const Node& node, Place place) { places_[&node] = place; }
  Place allocate(int count);
  /// Memory that is 0 when the routine begins.
  Place allocate_cleared(int count);

  void emit(Instruction instruction);

  /// Emits the node, whose inputs must have been. A primitive keeps its derivatives in `partials`.
  void compute(const Node& node, const Array<Place, primitive::kMostArguments>& partials = {});

  /// Of a constant, a coordinate or a node that has been computed.
  Place place_of(const Node& node);
  Place place_of(const View& view) { return part_of(place_of(*view.node), view); }

  /// The view's entries, in memory that is laid out like its node.
  static Place part_of(Place whole, const View& view) {
    return {whole.space, whole.first + view.first, view.stride};
  }

  /// Appends the routine to the target's integers, and makes the workspace large enough for it.
  Routine finish(TargetDefinition& target);

 private:
  ConstantPool& pool_;
  std::vector<Instruction> instructions_;
  std::unordered_map<const Node*, Place> places_;
  int allocated_ = 0;
  int cleared_ = 0;
};

}  // namespace mchmc::detail
