#pragma once

// The one density that runs every model of the kit. It is compiled with the library for every back
// end, so that compiling a model takes only a host compiler, and little time.

#include "cuda/chain/density.hpp"
#include "cuda/core/matrix_product.hpp"
#include "cuda/core/wide_sum.hpp"
#include "targets/kit/program/instruction.hpp"

namespace mchmc::detail {

template <class V, class Team, class Primitives = primitive::Portable>
class Interpreter {
 public:
  /// Returns the total that the routine's instructions added up. Kernels share one copy of this.
  MCHMC_OUTLINED static V run(Point<V, Team> at, Vector<V> output, int routine_number) {
    const Interpreter interpreter(at, output);
    const Routine routine = reinterpret_cast<const Routine*>(at.data.integers)[routine_number];
    const auto* instructions =
        reinterpret_cast<const Instruction*>(at.data.integers + routine.first);
    WideSum<V> total(V(0));
    for (int i = 0; i < routine.count; ++i) {
      interpreter.execute(instructions[i], total);
    }
    return total.value();
  }

 private:
  using T = Scalar<V>;

  /// A chain's own numbers at a place.
  struct Entries {
    Vector<V> from_first;
    int stride;

    MCHMC_FN V& operator[](int i) const { return from_first[i * stride]; }
  };

  /// Those, or constants.
  struct Source {
    const T* constants;
    Entries entries;

    MCHMC_FN V operator[](int i) const {
      return constants != nullptr ? V(constants[i * entries.stride]) : entries[i];
    }
  };

  MCHMC_FN Interpreter(Point<V, Team> at, Vector<V> output) : at_(at), output_(output) {}

  MCHMC_FN Entries entries(const Place& place) const {
    const Vector<V> space = place.space == Space::kWork     ? at_.workspace
                            : place.space == Space::kOutput ? output_
                                                            : at_.x;
    return {space.from(place.space == Space::kConstants ? 0 : place.first), place.stride};
  }

  MCHMC_FN Source source(const Place& place) const {
    return {place.space == Space::kConstants ? at_.data.reals + place.first : nullptr,
            entries(place)};
  }

  MCHMC_FN void execute(const Instruction& instruction, WideSum<V>& total) const {
    switch (instruction.opcode) {
      case Opcode::kApply:
      case Opcode::kAddToTotal:
        Primitives::visit(instruction.primitive,
                          [&](auto chosen) { apply<decltype(chosen)>(instruction, total); });
        return;
      case Opcode::kAccumulate:
        return accumulate(instruction);
      case Opcode::kAccumulateLong:
        return accumulate_long(at_, output_, instruction);
      case Opcode::kProduct:
      case Opcode::kTransposedProduct:
        return product(instruction);
      default:
        return rearrange(instruction);
    }
  }

  /// One loop serves both opcodes, so that each primitive is compiled once.
  template <class Primitive>
  MCHMC_FN void apply(const Instruction& instruction, WideSum<V>& total) const {
    constexpr int kArity = Primitive::kArity;
    const bool adds = instruction.opcode == Opcode::kAddToTotal;
    const T weight = adds ? at_.data.reals[instruction.extra] : T(1);
    const Entries out = entries(instruction.out);
    Array<Source, kArity> in;
    Array<Entries, kArity> partials;
    Array<bool, kArity> is_wanted;
    MCHMC_UNROLL
    for (int k = 0; k < kArity; ++k) {
      in[k] = source(instruction.in[k]);
      partials[k] = entries(instruction.partials[k]);
      is_wanted[k] = instruction.partials[k].space != Space::kNowhere;
    }

    Array<V, kArity + 1> sums{};
    for_each(at_.team, instruction.count, [&](int i) {
      const Array<V, kArity + 1> result =
          primitive::apply<Primitive>([&](int k) { return in[k][i]; });
      sums += result;
      if (!adds) {
        out[i] = result[0];
      }
      MCHMC_UNROLL
      for (int k = 0; k < kArity; ++k) {
        if (is_wanted[k] && partials[k].stride != 0) {
          partials[k][i] = adds ? partials[k][i] + weight * result[k + 1] : result[k + 1];
        }
      }
    });
    if (!adds) {
      return;
    }

    sums = at_.team.total(sums);
    total.add(weight * sums[0]);
    once(at_.team, [&] {
      MCHMC_UNROLL
      for (int k = 0; k < kArity; ++k) {
        if (is_wanted[k] && partials[k].stride == 0) {
          partials[k][0] += weight * sums[k + 1];
        }
      }
    });
  }

  /// The side that a select did not choose has a zero in its chain rule, and may have any
  /// derivative beside it.
  MCHMC_FN static V absorbing_product(V factor, V adjoint) {
    return select(abs(adjoint) <= T(0) || abs(factor) <= T(0), V(0), factor * adjoint);
  }

  /// Apart from the loop over the instructions, whose registers it would crowd.
  MCHMC_OUTLINED static void accumulate_long(Point<V, Team> at, Vector<V> output,
                                             const Instruction& instruction) {
    const Interpreter self(at, output);
    const Source factors = self.source(instruction.in[0]);
    const Source adjoints = self.source(instruction.in[1]);
    const V added = long_sum(at.team, instruction.count,
                             [&](int i) { return absorbing_product(factors[i], adjoints[i]); });
    once(at.team, [&] { self.entries(instruction.out)[0] += added; });
  }

  MCHMC_FN void accumulate(const Instruction& instruction) const {
    const Source factors = source(instruction.in[0]);
    const Source adjoints = source(instruction.in[1]);
    const Entries out = entries(instruction.out);
    const auto term = [&](int i) { return absorbing_product(factors[i], adjoints[i]); };
    if (out.stride == 0) {
      const V added = sum(at_.team, instruction.count, term);
      once(at_.team, [&] { out[0] += added; });
    } else {
      for_each(at_.team, instruction.count, [&](int i) { out[i] += term(i); });
    }
  }

  MCHMC_FN void product(const Instruction& instruction) const {
    const auto matrix = Matrix<T>::by_rows(at_.data.reals + instruction.in[0].first,
                                           instruction.count, instruction.extra);
    const Entries out = entries(instruction.out);
    const Vector<V> factors = entries(instruction.in[1]).from_first;
    const auto add = [&](int i, V value) { out[i] += value; };
    if (instruction.opcode == Opcode::kProduct) {
      multiply(at_.team, matrix, factors, add);
      return;
    }
    // A slab of rows at a time, which stays in the first-level cache for all the columns.
    constexpr int kSlab = 128;
    for (int first = 0; first < matrix.rows; first += kSlab) {
      const int rows = matrix.rows - first < kSlab ? matrix.rows - first : kSlab;
      const T* slab = matrix.first + static_cast<long>(first) * matrix.columns;
      multiply(at_.team, Matrix<T>::by_rows(slab, rows, matrix.columns).transposed(),
               factors.from(first), add);
    }
  }

  MCHMC_FN void rearrange(const Instruction& instruction) const {
    const Source in = source(instruction.in[0]);
    const Entries out = entries(instruction.out);
    const int* indices = at_.data.integers + instruction.extra;
    if (instruction.opcode == Opcode::kClear) {
      for_each(at_.team, instruction.count, [&](int i) { out[i] = V(0); });
    } else if (instruction.opcode == Opcode::kGather) {
      for_each(at_.team, instruction.count, [&](int i) { out[i] = in[indices[i]]; });
    } else if (instruction.opcode == Opcode::kScatter) {
      once(at_.team, [&] {
        for (int i = 0; i < instruction.count; ++i) {
          out[indices[i]] += in[i];
        }
      });
    } else {
      once(at_.team, [&] {
        V running(0);
        for (int i = 0; i < instruction.count; ++i) {
          running += in[i];
          out[i] += running;
        }
      });
    }
  }

  Point<V, Team> at_;
  Vector<V> output_;
};

struct Interpreted {
  template <class V, class Team>
  MCHMC_FN static V log_density(Point<V, Team> at, Vector<V> gradient) {
    return Interpreter<V, Team>::run(at, gradient, 0);
  }

  template <class V, class Team>
  MCHMC_FN static void report(Point<V, Team> at, Vector<V> values) {
    Interpreter<V, Team>::run(at, values, 1);
  }
};

}  // namespace mchmc::detail
