#pragma once

// The density that runs every compiled model. It is built with the library for every back end. It
// takes a loop in blocks of rows, so that the cost of reading an instruction is shared, and the
// registers stay in the first-level cache. On the CPU, a generated kernel may take a loop instead.

#include "cuda/chain/density.hpp"
#include "cuda/core/matrix_product.hpp"
#include "cuda/core/wide_sum.hpp"
#include "targets/compiler/interpreter/linear_algebra.hpp"
#include "targets/compiler/ode/interpreted_formulas.hpp"
#include "targets/compiler/primitives/primitives.hpp"

namespace mchmc::detail {

template <class V, class Team, class Primitives = primitive::Portable, bool SolvesOdes = true>
class Interpreter {
 public:
  /// Returns the total that the routine added up. Kernels share one copy of this.
  MCHMC_OUTLINED static V run(Point<V, Team> at, Vector<V> output, int routine_number) {
    const Interpreter interpreter(at, output);
    const Routine routine = interpreter.template list_at<Routine>(0)[routine_number];
    const Step* steps = interpreter.template list_at<Step>(routine.first);
    WideSum<V> total(V(0));
    MCHMC_KEEP_LOOP
    for (int i = 0; i < routine.count; ++i) {
      if (steps[i].operation != MatrixOperation::kNone) {
        interpreter.run_matrix_step(steps[i]);
      } else if (!interpreter.run_kernel(steps[i], total) && !interpreter.run_ode(steps[i])) {
        interpreter.run_loop(steps[i], total);
      }
    }
    return total.value();
  }

 private:
  using T = Scalar<V>;

  /// The rows that an instruction is to do.
  struct Block {
    int begin;    // in the loop
    int skipped;  // rows of the block that come before these
    int count;
    bool is_first;
    bool is_last;
  };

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

  // A CPU first spreads a block's constants over the lanes, so that its rows need no branch.
  static constexpr bool kIsPack = !std::is_floating_point_v<V>;
  using Rows = std::conditional_t<kIsPack, Entries, Source>;
  using Room = Array<V, kIsPack ? kTermsPerBlock : 1>;

  MCHMC_FN Rows rows_at(const Place& place, const Block& block, [[maybe_unused]] Room& room) const {
    if constexpr (kIsPack) {
      if (place.space != Space::kConstants) {
        return entries(place, block);
      }
      const Source given = source(place, block);
      const int stride = place.stride == 0 ? 0 : 1;
      for (int i = 0; i <= stride * (block.count - 1); ++i) {
        room[i] = V(given.constants[i * place.stride]);
      }
      return {{room.items}, stride};
    } else {
      return source(place, block);
    }
  }

  MCHMC_FN Interpreter(Point<V, Team> at, Vector<V> output) : at_(at), output_(output) {}

  template <class Item>
  MCHMC_FN const Item* list_at(int first) const {
    return reinterpret_cast<const Item*>(at_.data.integers + first);
  }

  MCHMC_FN Source source(const Place& place, const Block& block = {}) const {
    const int first = place.first + block.begin * place.advance + block.skipped * place.stride;
    if (place.space == Space::kConstants) {
      return {at_.data.reals + first, {at_.x, place.stride}};
    }
    return {nullptr, entries(place, block)};
  }

  MCHMC_FN Entries entries(const Place& place, const Block& block = {}) const {
    const int first = place.first + block.begin * place.advance + block.skipped * place.stride;
    const Vector<V> space = place.space == Space::kWork     ? at_.workspace
                            : place.space == Space::kOutput ? output_
                                                            : at_.x;
    return {space.from(first), place.stride};
  }

  MCHMC_FN MatrixSource<V> matrix(const Place& place) const {
    const Source first = source(place);
    return {first.constants, {first.entries.from_first, place.advance, place.stride}};
  }

  MCHMC_FN void run_matrix_step(const Step& step) const {
    const MatrixCall& call = *list_at<MatrixCall>(step.first);
    run_matrix_operation(at_.team, step.operation, call.sizes, matrix(call.a), matrix(call.b),
                         matrix(call.out).entries);
  }

  /// Returns whether the step is one. A solver's steps follow one another, so one member takes
  /// them.
  MCHMC_FN bool run_ode([[maybe_unused]] const Step& step) const {
    if constexpr (SolvesOdes) {
      if (step.solves_ode != 0) {
        const OdeCall& call = *list_at<OdeCall>(step.first);
        const auto work = [&](const Place& place) { return at_.workspace.from(place.first); };
        const OdeProblem<V> problem = {call.time_count, matrix(call.given), matrix(call.times),
                                       work(call.values), work(call.derivatives)};
        const InterpretedFormulas<V> formulas = {call.shape, call.formulas.items,
                                                 at_.data.integers};
        once(at_.team, [&] { interpret_ode(formulas, problem, work(call.room)); });
        return true;
      }
    }
    return false;
  }

  /// Returns whether there is one.
  MCHMC_FN bool run_kernel([[maybe_unused]] const Step& step,
                           [[maybe_unused]] WideSum<V>& total) const {
    if constexpr (kIsPack) {
      if (at_.data.kernels != nullptr && step.kernel != kNoKernel) {
        at_.data.kernels[step.kernel](at_.data.integers + step.arguments, at_.data.integers,
                                      at_.data.reals, at_.x.first, at_.workspace.first,
                                      output_.first, &total);
        return true;
      }
    }
    return false;
  }

  /// It has one call of execute(), which holds the code of every primitive.
  MCHMC_FN void run_loop(const Step& step, WideSum<V>& total) const {
    const Instruction* instructions = list_at<Instruction>(step.first);
    const int blocks = (step.rows + kTermsPerBlock - 1) / kTermsPerBlock;
    MCHMC_KEEP_LOOP
    for (int done = 0; done < blocks; ++done) {
      const int begin = (step.is_backward != 0 ? blocks - 1 - done : done) * kTermsPerBlock;
      const int count = step.rows - begin < kTermsPerBlock ? step.rows - begin : kTermsPerBlock;
      const bool is_last = done == blocks - 1;
      const int end_section = is_last ? kSectionCount : kAfterLoop;
      MCHMC_KEEP_LOOP
      for (int section = done == 0 ? kBeforeLoop : kBeforeCarries; section < end_section;
           ++section) {
        const int first = section == 0 ? 0 : step.section_ends[section - 1];
        const int end = step.section_ends[section];
        const int rounds = first == end ? 0 : (section == kRowByRow ? count : 1);
        const bool is_whole = section == kBeforeCarries || section == kAfterCarries;
        MCHMC_KEEP_LOOP
        for (int round = 0; round < rounds; ++round) {
          const int row = section == kAfterLoop ? count - 1 : round;
          const int skipped = step.is_backward != 0 ? count - 1 - row : row;
          const Block block = {begin, is_whole ? 0 : skipped, is_whole ? count : 1, done == 0,
                               is_last};
          MCHMC_KEEP_LOOP
          for (int i = first; i < end; ++i) {
            execute(instructions[i], block, total);
          }
        }
      }
    }
  }

  MCHMC_FN void execute(const Instruction& instruction, const Block& block,
                        WideSum<V>& total) const {
    if (instruction.opcode == Opcode::kApply) {
      Primitives::visit(instruction.detail, [&](auto chosen) MCHMC_INLINED_LAMBDA {
        apply<decltype(chosen)>(instruction, block);
      });
    } else {
      combine(instruction, block, total);
    }
  }

  MCHMC_OUTLINED_ON_CPU void combine(const Instruction& instruction, const Block& block,
                                     WideSum<V>& total) const {
    const Entries out = entries(instruction.out, block);
    if (instruction.opcode == Opcode::kRowProduct ||
        instruction.opcode == Opcode::kColumnProducts) {
      const T* first = source(instruction.in[0], block).constants;
      return multiply_block(at_.team, instruction.opcode == Opcode::kColumnProducts,
                            Matrix<T>::by_rows(first, block.count, instruction.detail),
                            entries(instruction.in[1], block).from_first, out);
    }
    const int* table = at_.data.integers + instruction.detail + block.begin;
    if (instruction.opcode == Opcode::kGather) {
      const Entries gathered = entries(instruction.in[0], block);
      return for_each(at_.team, block.count, [&](int i) { out[i] = gathered[table[i]]; });
    }
    Array<Room, 2> rooms;
    const Rows in = rows_at(instruction.in[0], block, rooms[0]);
    const Rows other = rows_at(instruction.in[1], block, rooms[1]);
    switch (instruction.opcode) {
      case Opcode::kAccumulate:
        return for_each(at_.team, block.count, [&](int i) { out[i] += in[i] * other[i]; });
      case Opcode::kScatter:
        return once(at_.team,
                    [&] { for_each(Solo(), block.count, [&](int i) { out[table[i]] += in[i]; }); });
      case Opcode::kSum:
        return add_to_sum(sum(at_.team, block.count, [&](int i) { return in[i] * other[i]; }),
                          entries(instruction.partials[0]), out[0], block);
      default:
        return total.add(other[0] * sum(at_.team, block.count, [&](int i) { return in[i]; }));
    }
  }

  template <class Primitive>
  MCHMC_OUTLINED_ON_CPU void apply(const Instruction& instruction, const Block& block) const {
    constexpr int kArity = Primitive::kArity;
    constexpr bool kHasPartials = !primitive::kHasPlainDerivatives<Primitive>;
    const Entries out = entries(instruction.out, block);
    Array<Rows, kArity> in;
    Array<Entries, kArity> partials;
    Array<Room, kArity> rooms;
    MCHMC_UNROLL
    for (int k = 0; k < kArity; ++k) {
      in[k] = rows_at(instruction.in[k], block, rooms[k]);
      if constexpr (kHasPartials) {
        partials[k] = entries(instruction.partials[k], block);
      }
    }
    for_each(at_.team, block.count, [&](int i) MCHMC_INLINED_LAMBDA {
      const Array<V, kArity + 1> result =
          primitive::apply<Primitive>([&](int k) { return in[k][i]; });
      out[i] = result[0];
      MCHMC_UNROLL
      for (int k = 0; k < kArity; ++k) {
        if (kHasPartials && instruction.partials[k].space != Space::kNowhere) {
          partials[k][i] = result[k + 1];
        }
      }
    });
  }

  /// `waiting` holds the two parts of a WideSum.
  MCHMC_FN void add_to_sum(V term, Entries waiting, V& out, const Block& block) const {
    once(at_.team, [&] {
      WideSum<V> so_far = block.is_first ? WideSum<V>(V(0)) : WideSum<V>(waiting[0], waiting[1]);
      so_far.add(term);
      waiting[0] = so_far.rounded();
      waiting[1] = so_far.lost();
      if (block.is_last) {
        out += so_far.value();
      }
    });
  }

  /// Apart from the loop over the instructions, whose registers it would crowd.
  MCHMC_OUTLINED static void multiply_block(Team team, bool is_transposed, Matrix<T> matrix,
                                            Vector<V> factors, Entries out) {
    if (is_transposed) {
      multiply(team, matrix.transposed(), factors, [&](int i, V value) { out[i] += value; });
    } else {
      multiply(team, matrix, factors, [&](int i, V value) { out[i] = value; });
    }
  }

  Point<V, Team> at_;
  Vector<V> output_;
};

template <bool SolvesOdes, class InDouble = primitive::Portable>
struct InterpretedDensity {
  template <class V>
  using Primitives = std::conditional_t<kIsFloat<Scalar<V>>, primitive::Portable, InDouble>;

  template <class V, class Team>
  MCHMC_FN static V log_density(Point<V, Team> at, Vector<V> gradient) {
    return Interpreter<V, Team, Primitives<V>, SolvesOdes>::run(at, gradient, 0);
  }

  template <class V, class Team>
  MCHMC_FN static void report(Point<V, Team> at, Vector<V> values) {
    Interpreter<V, Team, Primitives<V>, SolvesOdes>::run(at, values, 1);
  }
};

struct Interpreted : InterpretedDensity<true> {};

}  // namespace mchmc::detail
