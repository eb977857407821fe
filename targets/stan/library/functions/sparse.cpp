// Matrices as compressed rows: the entries w, their columns v, and the start u of each row.

#include <fmt/format.h>

#include <algorithm>

#include "targets/stan/library/functions/table.hpp"

namespace mchmc::detail::stan::functions {
namespace {

/// The row and the column of each entry, from 0.
struct SparsePattern {
  std::vector<int> shape;
  std::vector<int> rows = {};
  std::vector<int> columns = {};
};

/// From the arguments m, n, w, v and u.
SparsePattern checked_pattern(const Call& call) {
  const int height = known_size(call, 0, "the number of rows");
  const int width = known_size(call, 1, "the number of columns");
  const int count = call.shape(2)[0];
  const std::vector<double> columns = known_numbers(call, 3, "the array of columns");
  const std::vector<double> starts = known_numbers(call, 4, "the array of row starts");
  if (std::ssize(columns) != count) {
    throw InputError(
        fmt::format("there are {} values, but {} columns for them", count, columns.size()));
  }
  if (std::ssize(starts) - 1 != height) {
    throw InputError(fmt::format("there must be one more row start than the {} rows, not {}",
                                 height, starts.size()));
  }
  if (starts.front() != 1 || starts.back() != count + 1 || !std::ranges::is_sorted(starts)) {
    throw InputError(fmt::format("the row starts must rise from 1 to {}", count + 1));
  }
  SparsePattern pattern = {{height, width}};
  for (int row = 0; row < height; ++row) {
    pattern.rows.resize(static_cast<std::size_t>(starts[row + 1]) - 1, row);
  }
  for (const double column : columns) {
    if (column < 1 || column > width) {
      throw InputError(fmt::format("a column must lie from 1 to {}, but one is {}", width, column));
    }
    pattern.columns.push_back(static_cast<int>(column) - 1);
  }
  return pattern;
}

Quantity sparse_times_vector(const Call& call) {
  SparsePattern pattern = checked_pattern(call);
  require_inner_sizes(pattern.shape[1], call.shape(5)[0]);
  const int height = size_of({pattern.shape[0]});
  const int count = call.shape(2)[0];
  const Value terms = call[2] * gathered(call[5], std::move(pattern.columns), {count});
  return value_of({Node::Kind::kSum, height, {view_of(terms)}, count, {std::move(pattern.rows)}},
                  {height});
}

Quantity sparse_to_dense(const Call& call) {
  const SparsePattern pattern = checked_pattern(call);
  std::vector<int> sources(size_of(pattern.shape));
  for (int k = 0; k < std::ssize(pattern.rows); ++k) {
    sources[pattern.rows[k] * pattern.shape[1] + pattern.columns[k]] = k + 1;
  }
  return gathered(concatenate({0, call[2]}), std::move(sources), pattern.shape);
}

Quantity list_of(std::vector<double> numbers) {
  const auto size = static_cast<int>(numbers.size());
  return Quantity::of_numbers(std::move(numbers), {size});
}

/// The sizes of w and v depend on which entries are 0, so the matrix must be known.
Quantity compressed_rows(const Call& call) {
  const std::vector<double> dense = known_numbers(call, 0, "the matrix");
  const int width = call.shape(0)[1];
  std::vector<double> entries;
  std::vector<double> columns;
  std::vector<double> starts = {1};
  for (int row = 0; row < call.shape(0)[0]; ++row) {
    for (int column = 0; column < width; ++column) {
      if (const double entry = dense[row * width + column]; entry != 0) {
        entries.push_back(entry);
        columns.push_back(column + 1);
      }
    }
    starts.push_back(static_cast<double>(entries.size() + 1));
  }
  return Quantity::tuple(
      {list_of(std::move(entries)), list_of(std::move(columns)), list_of(std::move(starts))});
}

}  // namespace

void add_sparse_functions(Library& library) {
  library.add("csr_extract", {"{vector int[] int[]}(matrix)", compressed_rows});
  library.add("csr_extract_w", {"vector(matrix)", part_of_result(0, compressed_rows)});
  library.add("csr_extract_v", {"int[](matrix)", part_of_result(1, compressed_rows)});
  library.add("csr_extract_u", {"int[](matrix)", part_of_result(2, compressed_rows)});
  library.add("csr_to_dense_matrix", {"matrix(int, int, vector, int[], int[])", sparse_to_dense});
  library.add("csr_matrix_times_vector",
              {"vector(int, int, vector, int[], int[], vector)", sparse_times_vector});
}

}  // namespace mchmc::detail::stan::functions
