#pragma once

// A compiled model as the interpreter reads it, among the target's integers. Those begin with a
// Routine for ln p and its gradient, and one for the reported values. A routine is a list of steps,
// and a step is a loop over rows, one operation on matrices, or the solution of an ODE.

#include "cuda/core/vector.hpp"
#include "targets/compiler/primitives/list.hpp"

namespace mchmc::detail {

enum class Space : int {
  kNowhere,
  kConstants,  // the target's reals
  kPosition,
  kWork,
  kOutput,  // the gradient, or the reported values
};

/// Row i of a block that begins at row b is at first + b·advance + i·stride. An array has an
/// advance equal to its stride, and a register has none. A matrix has its rows `advance` apart.
struct Place {
  Space space = Space::kNowhere;
  int first = 0;
  int stride = 0;
  int advance = 0;
};

/// Each is done for all rows of a block.
enum class Opcode : int {
  kApply,           // out ← primitive(in), and partials ← its derivatives
  kGather,          // out ← in₀[table[row]]
  kAccumulate,      // out += in₀·in₁
  kScatter,         // out[table[row]] += in₀
  kSum,             // out += Σ in₀·in₁; between blocks the sum waits in partials₀
  kAddToTotal,      // ln p += in₁·Σ in₀, for a number in₁
  kRowProduct,      // out ← M·in₁, for the constant matrix M in in₀
  kColumnProducts,  // out += Mᵀ·in₁
};

struct Instruction {
  Opcode opcode;
  int detail = 0;  // the primitive, or where the table is, or the columns of M
  Array<Place, primitive::kMostArguments> in = {};
  Place out = {};
  Array<Place, primitive::kMostArguments> partials = {};
};

/// A loop's instructions come in these sections.
enum Section : int {
  kBeforeLoop,  // once: what is the same in all rows
  kBeforeCarries,
  kRowByRow,  // what a scan's carries depend on
  kAfterCarries,
  kAfterLoop,  // once, for the last row
  kSectionCount,
};

enum class MatrixOperation : int {
  kNone,
  kAddProduct,            // out += a·bᵀ
  kSubtractLowerProduct,  // out −= a·bᵀ, in the lower triangle alone
  kCholesky,              // of a
  kCholeskyAdjoint,       // turns out from the adjoint of the factor a into that of its matrix
  kSolve,            // each row of out is the x of b·x = that row of a, for a lower triangle b
  kSolveTransposed,  // the same for bᵀ
  kInvert,           // out is a⁻¹, room of the same size, ln |det a|, and the sign of det a
  kEigen,            // out is a row for each eigenvector of a, one of the values, and room like a
  kEigenAdjoint,     // see reverse_eigen(); a holds the values, and b their adjoints
};

/// a is rows × inner, b is columns × inner, and out is rows × columns.
struct MatrixSizes {
  int rows;
  int inner;
  int columns;
};

struct MatrixCall {
  MatrixSizes sizes;
  Place a;
  Place b;
  Place out;
};

inline constexpr int kNoKernel = -1;

struct Step {
  MatrixOperation operation = MatrixOperation::kNone;
  int first = 0;  // where its MatrixCall or OdeCall is, or its instructions
  int rows = 0;
  int is_backward = 0;
  Array<int, kSectionCount> section_ends = {};
  int kernel = kNoKernel;  // the generated function that does the same
  int arguments = 0;       // where that finds its sizes and offsets
  int solves_ode = 0;
};

struct Routine {
  int first;
  int count;
};

}  // namespace mchmc::detail
