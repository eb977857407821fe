// Parts of containers, and containers joined.

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>

#include "targets/stan/library/functions/table.hpp"

namespace mchmc::detail::stan::functions {
namespace {

/// Adjacent places along an axis, from 0.
struct Stretch {
  int first;
  int count;
};

/// The start counts from 1. An `axis` is such as "rows".
Stretch checked_stretch(int start, int count, int length, std::string_view axis) {
  const std::int64_t last = std::int64_t{start} + count - 1;
  if (start < 1 || last > length) {
    const std::string wanted =
        count == 1 ? fmt::format("{}", start) : fmt::format("{} to {}", start, last);
    throw InputError(fmt::format("there are {} {}, so {} is out of range", length, axis, wanted));
  }
  return {start - 1, count};
}

std::vector<int> with_length(std::vector<int> shape, int length) {
  shape[0] = length;
  return shape;
}

int size_of_item(const Quantity& list) {
  return size_of(with_length(list.shape(), 1));
}

/// An array of tuples of this length, whose part k is make_part(k).
template <class MakePart>
Quantity part_by_part(const Quantity& list, int length, MakePart make_part) {
  std::vector<Quantity> parts;
  parts.reserve(list.parts().size());
  for (std::size_t k = 0; k < list.parts().size(); ++k) {
    parts.push_back(make_part(k));
  }
  return Quantity::tuple(std::move(parts), with_length(list.shape(), length));
}

Quantity items_in(const Quantity& list, Stretch stretch) {
  if (list.is_tuple()) {
    return part_by_part(list, stretch.count,
                        [&](std::size_t k) { return items_in(list.parts()[k], stretch); });
  }
  return list.block(stretch.first * size_of_item(list), with_length(list.shape(), stretch.count));
}

Quantity checked_items(const Call& call, int start, int count) {
  return items_in(call.arguments[0], checked_stretch(start, count, call.shape(0)[0], "elements"));
}

Quantity first_items(const Call& call) {
  return checked_items(call, 1, known_size(call, 1));
}

Quantity last_items(const Call& call) {
  const int count = known_size(call, 1);
  return checked_items(call, std::max(1, call.shape(0)[0] - count + 1), count);
}

Quantity middle_items(const Call& call) {
  return checked_items(call, known_integer(call, 1, "the start"), known_size(call, 2));
}

Quantity reversed(const Quantity& list) {
  const int length = list.shape()[0];
  if (list.is_tuple()) {
    return part_by_part(list, length, [&](std::size_t k) { return reversed(list.parts()[k]); });
  }
  const int width = size_of_item(list);
  return picked(list, list.shape(),
                [&](int i) { return (length - 1 - i / width) * width + i % width; });
}

/// Its corner counts from 1.
Quantity submatrix(const Call& call, int top, int left, int height, int width,
                   std::vector<int> shape) {
  const int stride = call.shape(0)[1];
  const Stretch rows = checked_stretch(top, height, call.shape(0)[0], "rows");
  const Stretch columns = checked_stretch(left, width, stride, "columns");
  return picked(call.arguments[0], std::move(shape), [&](int i) {
    return (rows.first + i / width) * stride + columns.first + i % width;
  });
}

Quantity whole_row(const Call& call) {
  const int width = call.shape(0)[1];
  return submatrix(call, known_integer(call, 1, "the row"), 1, 1, width, {width});
}

Quantity whole_column(const Call& call) {
  const int height = call.shape(0)[0];
  return submatrix(call, 1, known_integer(call, 1, "the column"), height, 1, {height});
}

/// The corner is the second and third arguments.
Quantity from_corner(const Call& call, int height, int width, std::vector<int> shape) {
  return submatrix(call, known_integer(call, 1, "the row"), known_integer(call, 2, "the column"),
                   height, width, std::move(shape));
}

Quantity part_of_row(const Call& call) {
  const int width = known_size(call, 3);
  return from_corner(call, 1, width, {width});
}

Quantity part_of_column(const Call& call) {
  const int height = known_size(call, 3);
  return from_corner(call, height, 1, {height});
}

Quantity block_of_matrix(const Call& call) {
  const int height = known_size(call, 3);
  const int width = known_size(call, 4);
  return from_corner(call, height, width, {height, width});
}

Quantity diagonal_of_matrix(const Call& call) {
  const int step = call.shape(0)[1] + 1;
  return picked(call.arguments[0], {std::ranges::min(call.shape(0))},
                [&](int i) { return i * step; });
}

/// The items of an empty array have no size to disagree with.
Quantity appended(const Quantity& front, const Quantity& back) {
  if (front.shape()[0] == 0 || back.shape()[0] == 0) {
    return front.shape()[0] == 0 ? back : front;
  }
  const int length = front.shape()[0] + back.shape()[0];
  std::vector<int> shape = with_length(front.shape(), length);
  if (shape != with_length(back.shape(), length)) {
    throw InputError(fmt::format("all sizes but the first must agree, unlike {} and {}",
                                 size_text(front.shape()), size_text(back.shape())));
  }
  if (front.is_tuple()) {
    return part_by_part(front, length,
                        [&](std::size_t k) { return appended(front.parts()[k], back.parts()[k]); });
  }
  return reshaped(concatenate({front.value(), back.value()}), std::move(shape));
}

Quantity joined_vectors(const Call& call) {
  return concatenate({call[0], call[1]});
}

void require_same_length(const Value& a, const Value& b, int axis) {
  if (a.shape()[axis] != b.shape()[axis]) {
    throw InputError(fmt::format("the numbers of {} must agree, but are {} and {}",
                                 axis == 0 ? "rows" : "columns", a.shape()[axis], b.shape()[axis]));
  }
}

Quantity one_above_other(const Call& call) {
  const Value upper = as_matrix(call, 0);
  const Value lower = as_matrix(call, 1);
  require_same_length(upper, lower, 1);
  return reshaped(concatenate({upper, lower}), {upper.rows() + lower.rows(), upper.columns()});
}

Quantity side_by_side(const Call& call) {
  const Value left = as_matrix(call, 0);
  const Value right = as_matrix(call, 1);
  require_same_length(left, right, 0);
  return joined_rows(left, right);
}

}  // namespace

void add_slices(Library& library) {
  library.add("head", {"$1(any[]|vector|row_vector, int)", first_items});
  library.add("tail", {"$1(any[]|vector|row_vector, int)", last_items});
  library.add("segment", {"$1(any[]|vector|row_vector, int, int)", middle_items});
  library.add("reverse", {"$1(any[]|vector|row_vector)",
                          [](const Call& call) { return reversed(call.arguments[0]); }});
  library.add("row", {"row_vector(matrix, int)", whole_row});
  library.add("col", {"vector(matrix, int)", whole_column});
  library.add("sub_row", {"row_vector(matrix, int, int, int)", part_of_row});
  library.add("sub_col", {"vector(matrix, int, int, int)", part_of_column});
  library.add("block", {"matrix(matrix, int, int, int, int)", block_of_matrix});
  library.add("diagonal", {"vector(matrix)", diagonal_of_matrix});

  library.add("append_array", {"common(any[], any[])", [](const Call& call) {
                                 return appended(call.arguments[0], call.arguments[1]);
                               }});
  library.add("append_row", {"vector(vector, vector|real); vector(real, vector)", joined_vectors});
  library.add("append_row", {"matrix(matrix|row_vector, matrix|row_vector)", one_above_other});
  library.add(
      "append_col",
      {"row_vector(row_vector, row_vector|real); row_vector(real, row_vector)", joined_vectors});
  library.add("append_col", {"matrix(matrix|vector, matrix|vector)", side_by_side});
}

}  // namespace mchmc::detail::stan::functions
