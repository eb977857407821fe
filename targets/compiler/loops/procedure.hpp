#pragma once

// The compiler's second form of a model: loops over rows that read and write buffers. A loop's body
// is a list of scalar statements, each of which names earlier ones as its operands. A loop with no
// carry is a map, whose rows are independent, and one with carries is a scan. No loop of several
// rows reads an entry that it writes.

#include <compare>
#include <map>
#include <variant>

#include "targets/compiler/graph/node.hpp"
#include "targets/compiler/ode/equations.hpp"

namespace mchmc::detail {

inline constexpr int kAbsent = -1;

struct Buffer {
  Space space;
  int size;
  int first = 0;  // in its space; that of the work is chosen last
  bool has_gradient = false;
  NodePointer data = {};         // of constants, unless they are the settings
  bool has_coordinates = false;  // the sampler's, or those of the model as it is written
};

/// Row i has the entry first + i·stride, or else the one that the table lists for it.
struct Access {
  int buffer = kAbsent;
  int first = 0;
  int stride = 0;
  int table = kAbsent;

  bool is_uniform() const { return stride == 0 && table == kAbsent; }
  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 takes the 0 of a comparison for a pointer.
  auto operator<=>(const Access&) const = default;
};

struct Statement {
  enum class Kind {
    // These have a value.
    kNumber,
    kLoad,
    kApply,       // the primitive `detail`
    kPartial,     // the derivative of a kApply in its argument `detail`
    kCarry,       // its operand's value in the row before; at first that at `access`, or 0
    kRowProduct,  // the matrix's row times the vector at `access`
    // These have an effect.
    kStore,
    kAccumulate,
    kAccumulateLast,  // in the last row alone
    kAddToTotal,      // times `number`
    kColumnProducts,  // adds the operand times the matrix's row to the vector at `access`
  };

  using Operands = std::array<int, primitive::kMostArguments>;
  static constexpr Operands kNoOperands = {kAbsent, kAbsent, kAbsent, kAbsent};

  Kind kind;
  int detail = 0;  // for a product, the columns
  Operands operands = kNoOperands;
  Access access = {};
  Access matrix = {};  // the first entry of each row
  double number = 0;

  static Operands only(int operand) { return {operand, kAbsent, kAbsent, kAbsent}; }

  bool has_effect() const { return kind >= Kind::kStore; }

  template <class Primitive>
  bool applies() const {
    return kind == Kind::kApply && detail == primitive::kNumberOf<Primitive>;
  }
};

struct Loop {
  int rows;
  bool is_backward = false;
  std::vector<Statement> statements = {};

  bool has(Statement::Kind kind) const;
  /// Whether the order of its rows matters. The reverse of a scan may have lost its carries.
  bool is_sequential() const {
    return is_backward || has(Statement::Kind::kCarry) || has(Statement::Kind::kAccumulateLast);
  }
  /// Then its statements simply run in order.
  bool is_scalar() const { return rows == 1 && !has(Statement::Kind::kCarry); }
};

struct MatrixAccess {
  int buffer;
  int first;
  int row_stride;
  int column_stride;

  MatrixAccess transposed() const { return {buffer, first, column_stride, row_stride}; }
};

struct MatrixAction {
  MatrixOperation operation;
  MatrixSizes sizes;
  MatrixAccess a;
  MatrixAccess b;
  MatrixAccess out;
};

/// What an ODE's solver evaluates: see ode/formula.hpp.
struct OdeCode {
  OdeShape shape;
  std::array<Loop, kOdeFormulaCount> formulas;
};

/// Those of an OdeProblem.
struct OdeArrays {
  int time_count;
  Access given;
  Access times;
  int values;       // a buffer
  int derivatives;  // the same one, if there are none
};

struct OdeAction {
  OdeArrays arrays;
  OdeCode code;
  std::shared_ptr<const OdeSystem> system = {};  // which a packed procedure has lost
};

using Action = std::variant<Loop, MatrixAction, OdeAction>;

struct Procedure {
  std::vector<Buffer> buffers;
  std::vector<std::vector<int>> tables;
  std::vector<Action> actions;
  int workspace = 0;

  int add_buffer(Buffer buffer) {
    buffers.push_back(std::move(buffer));
    return static_cast<int>(buffers.size()) - 1;
  }
};

Loop clearing_loop(int buffer, int size);

/// All that the action reads or writes. Of a matrix, only the buffer is given.
std::vector<Access> accesses_of(const Action& action);

/// For each statement, whether it has the same value in all rows.
std::vector<bool> uniform_statements(const Loop& loop);

/// For each statement, how many operands name it.
std::vector<int> use_counts(const Loop& loop);

/// For a person to read.
std::string to_text(const Procedure& procedure);

/// Adds statements to a loop. A value that it has made already is not made again.
class LoopBuilder {
 public:
  explicit LoopBuilder(Loop loop) : loop_(std::move(loop)) {}

  Loop& loop() { return loop_; }

  int add(const Statement& statement);
  int number(double value) { return add({.kind = Statement::Kind::kNumber, .number = value}); }
  int load(const Access& access) { return add({.kind = Statement::Kind::kLoad, .access = access}); }
  void effect(Statement::Kind kind, const Access& access, int value) {
    add({.kind = kind, .operands = Statement::only(value), .access = access});
  }

  template <class Primitive>
  int apply(int a, int b, int c = kAbsent) {
    return add({Statement::Kind::kApply, primitive::kNumberOf<Primitive>, {a, b, c, kAbsent}});
  }

 private:
  using Key = std::tuple<Statement::Kind, int, Statement::Operands, Access, Access, std::uint64_t>;

  Loop loop_;
  std::map<Key, int> known_;
};

}  // namespace mchmc::detail
