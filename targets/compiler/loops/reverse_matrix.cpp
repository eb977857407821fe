// The adjoints of the operations on matrices, as further such operations.

#include "targets/compiler/loops/adjoints.hpp"

namespace mchmc::detail {
namespace {

class MatrixReverser {
 public:
  MatrixReverser(const MatrixAction& forward, Adjoints& adjoints)
      : forward_(forward), adjoints_(adjoints), of_result_(adjoints.beside(forward.out)) {}

  std::vector<Action> reversed() {
    const auto& [operation, sizes, a, b, out] = forward_;
    if (operation == Operation::kAddProduct) {
      add_product_to(a, {sizes.rows, sizes.columns, sizes.inner}, of_result_, b.transposed());
      add_product_to(b, {sizes.columns, sizes.rows, sizes.inner}, of_result_.transposed(),
                     a.transposed());
    } else if (operation == Operation::kCholesky) {
      actions_.emplace_back(MatrixAction{Operation::kCholeskyAdjoint, sizes, out, out, of_result_});
      add_entries_to(a, sizes.rows * sizes.rows, of_result_);
    } else if (operation == Operation::kInvert) {
      reverse_inverse();
    } else if (operation == Operation::kEigen) {
      reverse_eigenvectors();
    } else {
      reverse_solve();
    }
    return std::move(actions_);
  }

 private:
  using Operation = MatrixOperation;

  MatrixAccess new_matrix(int rows, int columns) {
    return {adjoints_.procedure().add_buffer({Space::kWork, rows * columns}), 0, columns, 1};
  }

  void add_loop(int rows, const Access& to, const Access& from, double factor = 1) {
    LoopBuilder loop({rows});
    const int entry = loop.load(from);
    loop.effect(Statement::Kind::kAccumulate, to,
                factor == 1 ? entry : loop.apply<primitive::Multiply>(loop.number(factor), entry));
    actions_.emplace_back(std::move(loop.loop()));
  }

  void add_entries_to(const MatrixAccess& input, int count, const MatrixAccess& entries) {
    if (adjoints_.is_wanted_of(input.buffer)) {
      add_loop(count, adjoints_.beside(Access{input.buffer, input.first, input.column_stride}),
               {entries.buffer, 0, 1});
    }
  }

  void add_product_to(const MatrixAccess& input, MatrixSizes sizes, const MatrixAccess& a,
                      const MatrixAccess& b, Operation operation = Operation::kAddProduct) {
    if (!adjoints_.is_wanted_of(input.buffer)) {
      return;
    }
    // If the input is one value that repeats, the members of a team would race for its adjoint.
    const bool repeats = input.column_stride == 0;
    const MatrixAccess out =
        repeats ? new_matrix(sizes.rows, sizes.columns) : adjoints_.beside(input);
    actions_.emplace_back(MatrixAction{operation, sizes, a, b, out});
    if (repeats) {
      add_entries_to(input, sizes.rows * sizes.columns, out);
    }
  }

  /// For L·x = b, the adjoint of b is s = L⁻ᵀ·(that of x), and that of L is −s·xᵀ.
  void reverse_solve() {
    const auto& [operation, sizes, rows, lower, solved] = forward_;
    const bool is_plain = operation == Operation::kSolve;
    const MatrixAccess back = new_matrix(sizes.rows, sizes.columns);
    actions_.emplace_back(MatrixAction{is_plain ? Operation::kSolveTransposed : Operation::kSolve,
                                       sizes, of_result_, lower, back});
    add_entries_to(rows, sizes.rows * sizes.columns, back);
    add_product_to(lower, {sizes.columns, sizes.rows, sizes.columns},
                   (is_plain ? back : solved).transposed(), (is_plain ? solved : back).transposed(),
                   Operation::kSubtractLowerProduct);
  }

  /// For Y = A⁻¹ and l = ln |det A|, the adjoint of A is Yᵀ·(l̄·I − Ȳ·Yᵀ).
  void reverse_inverse() {
    const auto& [operation, sizes, a, b, inverse] = forward_;
    const int order = sizes.rows;
    const MatrixAccess product = new_matrix(order, order);
    const MatrixAccess bracket = new_matrix(order, order);
    actions_.emplace_back(
        MatrixAction{Operation::kAddProduct, sizes, of_result_, inverse, product});
    add_loop(order * order, {bracket.buffer, 0, 1}, {product.buffer, 0, 1}, -1);
    add_loop(order, {bracket.buffer, 0, order + 1}, {of_result_.buffer, 2 * order * order});
    add_product_to(a, sizes, inverse.transposed(), bracket.transposed());
  }

  /// For A = Q·Λ·Qᵀ, the adjoint of A is Q·G·Qᵀ, with the G of reverse_eigen(). The result holds
  /// Qᵀ.
  void reverse_eigenvectors() {
    const auto& [operation, sizes, a, b, vectors] = forward_;
    const int order = sizes.rows;
    const auto values_after = [&](MatrixAccess matrix) {
      matrix.first += order * order;
      return matrix;
    };
    const MatrixAccess in_basis = new_matrix(order, order);
    const MatrixAccess half_turned = new_matrix(order, order);
    actions_.emplace_back(
        MatrixAction{Operation::kAddProduct, sizes, vectors, of_result_, in_basis});
    actions_.emplace_back(MatrixAction{Operation::kEigenAdjoint, sizes, values_after(vectors),
                                       values_after(of_result_), in_basis});
    actions_.emplace_back(
        MatrixAction{Operation::kAddProduct, sizes, vectors.transposed(), in_basis, half_turned});
    add_product_to(a, sizes, half_turned, vectors.transposed());
  }

  const MatrixAction& forward_;
  Adjoints& adjoints_;
  MatrixAccess of_result_;
  std::vector<Action> actions_;
};

}  // namespace

std::vector<Action> reverse_of(const MatrixAction& forward, Adjoints& adjoints) {
  if (!adjoints.exists_for(forward.out.buffer)) {
    return {};
  }
  return MatrixReverser(forward, adjoints).reversed();
}

}  // namespace mchmc::detail
