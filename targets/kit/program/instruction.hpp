#pragma once

// A model, once traced, is a straight list of instructions on whole vectors. All chains share it.
// The reverse pass of its gradient is instructions like any others.

#include "targets/compiler/primitives/primitives.hpp"

namespace mchmc::detail {

enum class Space : int {
  kNowhere,
  kConstants,  // the target's reals
  kPosition,
  kWork,
  kOutput,  // the gradient, or the reported values
};

/// Entry i is at first + i·stride. A stride of 0 repeats one number, or adds up into one.
struct Place {
  Space space = Space::kNowhere;
  int first = 0;
  int stride = 1;
};

enum class Opcode : int {
  kClear,       // out ← 0
  kApply,       // out ← primitive(in), and partials ← its derivatives
  kAddToTotal,  // ln p += weight·Σ primitive(in), and partials += weight·its derivatives
  kAccumulate,  // out += in₀·in₁, where a 0 absorbs anything
  kGather,      // out[i] ← in₀[indices[i]]
  kScatter,     // out[indices[i]] += in₀[i]
  kCumulate,    // out[i] += in₀[0] + … + in₀[i]
  kProduct,     // out += M·in₁, for the constant M of `count` rows that in₀ holds by rows
  kTransposedProduct,  // out += Mᵀ·in₁, for the same M
  kAccumulateLong,     // kAccumulate into one number, for many terms
};

struct Instruction {
  Opcode opcode;
  int count;
  int primitive = 0;
  int extra = 0;  // where the weight or the indices are, or the columns of M
  Array<Place, primitive::kMostArguments> in = {};
  Place out = {};
  Array<Place, primitive::kMostArguments> partials = {};
};

/// Where a list of instructions is among the target's integers. Those begin with two of these: for
/// the log density, and for the reported values.
struct Routine {
  int first;
  int count;
};

}  // namespace mchmc::detail
