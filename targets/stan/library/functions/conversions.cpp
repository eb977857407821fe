// Sizes, and the same entries as another type. Stan reads and fills a matrix by columns.

#include <fmt/format.h>

#include "targets/stan/library/functions/table.hpp"

namespace mchmc::detail::stan::functions {
namespace {

Quantity count_of_rows(const Call& call) {
  return shape_as_matrix(call, 0)[0];
}

Quantity count_of_columns(const Call& call) {
  return shape_as_matrix(call, 0)[1];
}

int entries_in(const Quantity& x) {
  if (!x.is_tuple()) {
    return x.size();
  }
  int total = 0;
  for (const Quantity& part : x.parts()) {
    total = size_of({total + entries_in(part)});
  }
  return total;
}

Quantity count_of_entries(const Call& call) {
  return entries_in(call.arguments[0]);
}

/// An array counts its items, and anything else its entries.
Quantity count_of_items(const Call& call) {
  return call.types[0].array_axes > 0 ? call.shape(0)[0] : call.arguments[0].size();
}

Quantity lengths_of_axes(const Call& call) {
  std::vector<int> lengths = call.shape(0);
  if (call.types[0].base == Base::kVector) {
    lengths.push_back(1);
  } else if (call.types[0].base == Base::kRowVector) {
    lengths.insert(lengths.end() - 1, 1);
  }
  return tabulated({static_cast<int>(lengths.size())}, [&](int i) { return lengths[i]; });
}

/// A matrix goes by columns, but an array by its last index.
Quantity with_one_axis(const Call& call) {
  const Quantity& x = call.arguments[0];
  if (!call.types[0].is(Base::kMatrix)) {
    return x.shape().size() == 1 ? x : x.block(0, {x.size()});
  }
  return flattened(transpose(call[0]));
}

Quantity with_two_axes(const Call& call) {
  const Quantity& x = call.arguments[0];
  return x.shape().size() == 2 ? x : x.block(0, shape_as_matrix(call, 0));
}

/// The fourth argument is 0 to fill the result by rows. A matrix is read by columns either way.
Quantity refilled_matrix(const Call& call) {
  const int rows = known_size(call, 1, "the number of rows");
  const int columns = known_size(call, 2, "the number of columns");
  const Quantity entries = with_one_axis(call);
  if (size_of({rows, columns}) != entries.size()) {
    throw InputError(
        fmt::format("{} elements cannot fill a matrix of {} x {}", entries.size(), rows, columns));
  }
  if (call.count() == 4 && known_integer(call, 3, "the order of filling") == 0) {
    return entries.block(0, {rows, columns});
  }
  return transpose(reshaped(entries.value(), {columns, rows}));
}

}  // namespace

void add_conversions(Library& library) {
  library.add("rows", {"int(vector|row_vector|matrix)", count_of_rows});
  library.add("cols", {"int(vector|row_vector|matrix)", count_of_columns});
  library.add("size", {"int(numbers|any[])", count_of_items});
  library.add("num_elements", {"int(any)", count_of_entries});
  library.add("dims", {"int[](numbers|any[])", lengths_of_axes});

  library.add("to_vector", {"vector(real[]|vector|row_vector|matrix)", with_one_axis});
  library.add("to_row_vector", {"row_vector(real[]|vector|row_vector|matrix)", with_one_axis});
  library.add("to_array_1d",
              {"int[](int[...]); real[](real[...]|vector|row_vector|matrix)", with_one_axis});
  library.add("to_array_2d", {"real[,](matrix)", with_two_axes});
  library.add("to_matrix",
              {"matrix(matrix|vector|row_vector|real[,]|row_vector[])", with_two_axes});
  library.add("to_matrix", {"matrix(real[]|vector|row_vector|matrix, int, int); "
                            "matrix(real[]|vector|row_vector|matrix, int, int, int)",
                            refilled_matrix});
}

}  // namespace mchmc::detail::stan::functions
