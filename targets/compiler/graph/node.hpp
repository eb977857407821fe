#pragma once

// The compiler's first form of a model: a graph of operations on flat arrays. A node never changes,
// so a pass builds new nodes and shares those that it leaves alone.

#include <array>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include <mchmc/kit/value.hpp>
#include "targets/compiler/interpreter/instruction.hpp"
#include "targets/compiler/primitives/facts.hpp"

namespace mchmc::detail {

/// One step of a recursion, in scalars. Operands are places in `statements`.
struct ScanBody {
  struct Statement {
    enum class Kind { kInput, kCarry, kApply };

    Kind kind;
    int detail;  // the number of the input, the carry or the primitive
    std::array<int, primitive::kMostArguments> operands = {};
  };

  std::vector<Statement> statements;
  int input_count = 0;
  std::vector<int> next;  // for each carry, the statement whose value it has in the next step
  std::vector<int> outputs;
};

struct OdeSystem;

/// The parts that few nodes have. A traced loop may leave millions of nodes.
struct NodeData {
  std::vector<int> integers = {};
  std::vector<double> numbers = {};
  std::shared_ptr<const ScanBody> body = {};
  std::shared_ptr<const OdeSystem> ode = {};
  std::string name = {};  // of a datum or a parameter, for messages
};

struct Node {
  enum class Kind : std::uint8_t {
    kConstant,
    kPosition,     // the coordinates from `detail` on
    kRandomKeys,   // which the host draws
    kSettings,     // constants that warm-up may change: the program's first reals
    kPrimitive,    // number `detail`, of the inputs, entry by entry
    kGather,       // the entries at integers() of its input, which is a whole node
    kConcatenate,  // the inputs, whose sizes are integers()
    kSum,          // of `detail` entries: into one, or each into the one that integers() names
    kCumulate,     // running sums, which begin anew wherever a second input is 0
    kProduct,      // a constant matrix of `detail` columns, times a vector; both are contiguous
    kMatrix,       // the MatrixOperation `detail`; integers() are its MatrixSizes
    // A recursion of `detail` steps. Its inputs have an entry a step, and then come the carries'
    // first values. It holds all steps of one output, then all of the next, and so on.
    kScan,
    // The states of an OdeSystem at each of `detail` times. Its inputs are the system's given
    // numbers, and the times.
    kOde,
  };

  Node(Kind its_kind, int its_size, std::vector<View> its_inputs = {}, int its_detail = 0,
       NodeData its_data = {});
  Node(Node&&) = default;
  ~Node();

  Kind kind;
  bool has_gradient;
  bool is_random;
  // These two tell which parameters have a prior: see density_call.hpp.
  bool is_in_density;
  mutable bool has_prior = false;
  int size;
  int detail;
  mutable int place = -1;            // in the last list that nodes_of() made; constants have none
  std::uint64_t serial;              // larger than those of its inputs
  mutable std::vector<View> inputs;  // only the destructor changes them

  const NodeData& data() const;
  const std::vector<int>& integers() const { return data().integers; }
  const std::vector<double>& numbers() const { return data_->numbers; }
  MatrixSizes matrix_sizes() const { return {integers()[0], integers()[1], integers()[2]}; }
  void set_name(std::string name) const;

  /// How many entries of this input it reads.
  int count_of_input(std::size_t k) const;

  /// Whether each of its entries is an entry of an input.
  bool passes_entries_on() const {
    return applies<primitive::Select>() || kind == Kind::kGather || kind == Kind::kConcatenate;
  }

  template <class Primitive>
  bool applies() const {
    return kind == Kind::kPrimitive && detail == primitive::kNumberOf<Primitive>;
  }

 private:
  mutable std::unique_ptr<NodeData> data_;
};

/// The `detail` of a kPosition that stands for the arguments of an ODE's slope.
inline constexpr int kPlaceholder = -1;

using NodePointer = std::shared_ptr<const Node>;

inline bool is_constant(const View& view) {
  return view.node->kind == Node::Kind::kConstant;
}

/// Where entry i of a view lies in its node.
inline int place_of(const View& view, int i) {
  return view.first + i * view.stride;
}

inline double constant_at(const View& view, int i) {
  return view.node->numbers()[place_of(view, i)];
}

/// The entries of `whole` that `part` takes of its own node.
inline View part_of(const View& whole, const View& part) {
  return {whole.node, place_of(whole, part.first), whole.stride * part.stride};
}

/// Entry i, as often as it is read.
inline View repeated(const View& view, int i = 0) {
  return {view.node, place_of(view, i), 0};
}

}  // namespace mchmc::detail
