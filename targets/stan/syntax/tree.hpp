#pragma once

// A program's syntax tree. The parser builds it, and the type checker fills in the rest.

#include <algorithm>
#include <array>
#include <deque>
#include <optional>
#include <vector>

#include "targets/stan/syntax/source.hpp"
#include "targets/stan/types/type.hpp"

namespace mchmc::detail::stan {

struct Builtin;

inline constexpr int kNoSlot = -1;

struct Expression {
  enum class Kind {
    kNumber,
    kString,    // only in print() and its kin
    kVariable,  // or a function that is passed to another
    kCall,      // an operator is one too, of "operator+" and so on
    kAnd,
    kOr,
    kChoice,   // condition ? a : b
    kIndex,    // the container, and then its indices
    kRange,    // as an index: from, and to
    kOmitted,  // an end of a range or a truncation
    kArray,
    kRowVector,  // of scalars; of row vectors it is a matrix
    kTuple,
    kTuplePart,  // number `number`, from 1
    kTarget,
  };

  Kind kind = Kind::kOmitted;
  Location at = {};
  std::string name = {};
  std::vector<Expression> operands = {};
  double number = 0;
  bool has_bar = false;  // after a call's first argument
  int height = 0;

  Type type = {};
  int slot = kNoSlot;  // of the variable in its frame, or of the program's function
  const Builtin* builtin = nullptr;
  std::vector<Type> argument_types = {};

  bool is_omitted() const { return kind == Kind::kOmitted; }
  /// Whether it calls a density, a mass or the logarithm of a tail, whose variate comes first.
  bool is_of_a_variate() const {
    constexpr std::array kEndings = {"_lpdf", "_lupdf", "_lpmf", "_lupmf", "_lcdf", "_lccdf"};
    return kind == Kind::kCall && !operands.empty() &&
           std::ranges::any_of(kEndings, [&](const char* end) { return name.ends_with(end); });
  }
};

/// What a declaration promises of a vector or a matrix as a whole.
enum class Structure {
  kNone,
  kOrdered,
  kPositiveOrdered,
  kSimplex,
  kUnitVector,
  kSumToZeroVector,
  kSumToZeroMatrix,
  kRowStochastic,
  kColumnStochastic,
  kCovariance,
  kCorrelation,
  kCovarianceFactor,
  kCorrelationFactor,
};

struct DeclaredType {
  Location at = {};
  Type type = {};
  std::vector<Expression> sizes = {};  // of the array, and then of its elements
  Structure structure = Structure::kNone;
  Expression lower = {};
  Expression upper = {};
  Expression offset = {};
  Expression multiplier = {};
  std::vector<DeclaredType> parts = {};  // of a tuple
};

struct Statement {
  /// With its expressions and its body.
  enum class Kind {
    kDeclare,  // any first value
    kAssign,   // the place, the value, and for += and its kin a call with no operands
    kCall,
    kIncrement,  // of the target
    kJacobian,
    // The density. With a truncation also its two ends, and the two tails that those need, which
    // are calls with no operands.
    kTilde,
    kIf,       // the condition; one or two branches
    kFor,      // from, to; one statement
    kForEach,  // the container; one statement
    kWhile,    // the condition; one statement
    kBlock,    // its statements
    kBreak,
    kContinue,
    kReturn,  // any value
    kPrint,
    kReject,
    kFatalError,
  };

  Kind kind;
  Location at;
  std::vector<Expression> expressions = {};
  std::vector<Statement> body = {};
  std::string name = {};                    // of the variable of a declaration or a loop
  std::vector<DeclaredType> declared = {};  // a declaration has one
  int slot = kNoSlot;
};

struct Function {
  Location at;
  std::string name;
  Type result;
  std::vector<Type> argument_types = {};
  std::vector<Location> arguments = {};  // their names. They have the first slots
  std::optional<Statement> body = {};    // a forward declaration has none
  int slot_count = 0;
};

enum Block : int {
  kData,
  kTransformedData,
  kParameters,
  kTransformedParameters,
  kModel,
  kGeneratedQuantities,
  kBlockCount,
};

inline constexpr std::array<std::string_view, kBlockCount> kBlockNames = {
    "data",  "transformed data",    "parameters", "transformed parameters",
    "model", "generated quantities"};

/// It cannot be copied, since its locations point into its own files.
struct Program {
  Program() = default;
  Program(Program&&) = default;
  Program& operator=(Program&&) = default;

  std::deque<SourceFile> files;
  std::vector<Function> functions;
  std::array<std::vector<Statement>, kBlockCount> blocks;
  int slot_count = 0;  // the blocks share one frame
};

}  // namespace mchmc::detail::stan
