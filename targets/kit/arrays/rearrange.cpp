// The functions of arrays.hpp that move, repeat or reduce entries.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include <mchmc/errors.hpp>
#include <mchmc/kit/arrays.hpp>
#include <mchmc/kit/functions.hpp>
#include "targets/kit/arrays/rows.hpp"

namespace mchmc {

using namespace detail;

namespace {

/// The length in reshape() that stands for whatever is left.
constexpr int kRemainingLength = -1;

int axis_length(Index length) {
  const auto [value, file, line] = ValueAccess::written(length);
  if (value < 0 || value > kMostEntries) {
    throw InputError(
        fmt::format("{}:{}: a length of {} is impossible: an array has from 0 to {} "
                    "entries",
                    file, line, value, kMostEntries));
  }
  return static_cast<int>(value);
}

Value filled_with(const Value& scalar, std::vector<int> shape, std::string_view function) {
  require_axes(scalar, 0, function);
  return rearranged(scalar, std::move(shape), [](int /*i*/) { return 0; });
}

/// Rolls an axis of this length, whose places lie `spacing` entries apart.
Value rolled(const Value& x, Index shift, int length, int spacing) {
  if (x.size() == 0) {
    return x;
  }
  const auto forward = static_cast<int>(ValueAccess::written(shift).value % length);
  return rearranged(x, x.shape(), [&](int i) {
    const int place = i / spacing % length;
    const int origin = (place - forward + length) % length;
    return i + (origin - place) * spacing;
  });
}

}  // namespace

template <class>
Value reshape(const Argument& x, const std::vector<int>& shape) {
  std::vector<int> lengths = shape;
  if (const auto open = std::ranges::find(lengths, kRemainingLength); open != lengths.end()) {
    *open = 1;
    const int others = size_of(lengths);
    *open = others == 0 ? 0 : x.size() / others;
  }
  if (size_of(lengths) != x.size()) {
    throw InputError(fmt::format("reshape() cannot give {} the shape {{{}}}", describe(x),
                                 fmt::join(shape, ", ")));
  }
  return reshaped(x, std::move(lengths));
}

template <class>
Value roll(const Argument& x, Index shift) {
  return rolled(x, shift, x.size(), 1);
}

template <class>
Value roll(const Argument& x, Index shift, Index axis) {
  const auto [given, file, line] = ValueAccess::written(axis);
  const std::vector<int>& shape = x.shape();
  const std::int64_t axes = std::ssize(shape);
  if (given < -axes || given >= axes) {
    throw InputError(fmt::format("{}:{}: roll() finds no axis {} in {}; axes count from 0", file,
                                 line, given, describe(x)));
  }
  const auto length = shape.begin() + (given + axes) % axes;
  return rolled(x, shift, *length, size_of(std::vector<int>(length + 1, shape.end())));
}

template <class>
Value rep_vector(const Argument& scalar, Index size) {
  return filled_with(scalar, {axis_length(size)}, "rep_vector()");
}

template <class>
Value rep_matrix(const Argument& scalar, Index rows, Index columns) {
  return filled_with(scalar, {axis_length(rows), axis_length(columns)},
                     "rep_matrix() with two lengths");
}

template <class>
Value rep_matrix(const Argument& vector, Index columns) {
  require_axes(vector, 1, "rep_matrix() with one length");
  return along_each_row(vector, {vector.size(), axis_length(columns)});
}

template <class>
Value mean(const Argument& x) {
  if (x.size() == 0) {
    throw InputError("mean() needs at least one entry, not " + describe(x));
  }
  return sum(x) / x.size();
}

template <class>
Value dot_self(const Argument& x) {
  return dot(x, x);
}

template <class>
Value log_softmax(const Argument& x) {
  require_rows(x, "a softmax");
  return x - along_each_row(row_log_sum_exps(x), x.shape());
}

template <class>
Value softmax(const Argument& x) {
  return exp(log_softmax(x));
}

template <class>
Value rows_dot_product(const Argument& a, const Argument& b) {
  require_rows(a, "rows_dot_product()");
  if (a.shape() != b.shape()) {
    throw InputError(
        fmt::format("rows_dot_product() needs one shape, not {} and {}", describe(a), describe(b)));
  }
  return row_sums(a * b);
}

template Value reshape<>(const Argument&, const std::vector<int>&);
template Value roll<>(const Argument&, Index);
template Value roll<>(const Argument&, Index, Index);
template Value rep_vector<>(const Argument&, Index);
template Value rep_matrix<>(const Argument&, Index, Index);
template Value rep_matrix<>(const Argument&, Index);
template Value mean<>(const Argument&);
template Value dot_self<>(const Argument&);
template Value log_softmax<>(const Argument&);
template Value softmax<>(const Argument&);
template Value rows_dot_product<>(const Argument&, const Argument&);

}  // namespace mchmc
