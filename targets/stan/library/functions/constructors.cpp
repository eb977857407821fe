// Containers made by repetition, or by a rule.

#include <fmt/format.h>

#include <cstdint>

#include "targets/stan/library/functions/table.hpp"
#include "targets/stan/lowering/masks.hpp"

namespace mchmc::detail::stan::functions {
namespace {

/// Copies of the whole, along new leading axes.
Quantity copies_of(const Quantity& item, const std::vector<int>& counts) {
  std::vector<int> shape = counts;
  shape.insert(shape.end(), item.shape().begin(), item.shape().end());
  if (item.is_tuple()) {
    std::vector<Quantity> parts;
    for (const Quantity& part : item.parts()) {
      parts.push_back(copies_of(part, counts));
    }
    return Quantity::tuple(std::move(parts), std::move(shape));
  }
  if (item.shape().empty() && item.is_known()) {
    return Quantity::filled(item.number(), std::move(shape));
  }
  const int size = item.size();
  return picked(item, std::move(shape), [&](int i) { return i % size; });
}

Quantity repetition(const Call& call) {
  std::vector<int> counts;
  for (int k = 1; k < call.count(); ++k) {
    counts.push_back(known_size(call, k));
  }
  return copies_of(call.arguments[0], counts);
}

Quantity repetition_of_column(const Call& call) {
  return rep_matrix(call[0], known_size(call, 1));
}

Formula filled_with(double number) {
  return [=](const Call& call) { return Quantity::filled(number, {known_size(call, 0)}); };
}

Quantity uniform_simplex(const Call& call) {
  const int size = known_size(call, 0);
  if (size == 0) {
    throw InputError("a simplex must have at least one element");
  }
  return Quantity::filled(1.0 / size, {size});
}

Quantity one_hot(const Call& call) {
  const int size = known_size(call, 0);
  const Value index = call[1];
  call.effects.require(mchmc::fmin(index - 1, size - index) >= 0,
                       fmt::format("the index must lie from 1 to {}", size));
  return mask_of_equality(counting_from(1, size), index);
}

std::pair<double, double> ends_of_range(const Call& call) {
  const double lower = known_numbers(call, 1, "the lower end")[0];
  const double upper = known_numbers(call, 2, "the upper end")[0];
  if (!(std::isfinite(lower) && std::isfinite(upper) && lower <= upper)) {
    throw InputError(
        fmt::format("the ends must be finite and in order, but are {} and {}", lower, upper));
  }
  return {lower, upper};
}

/// A single element is the upper end.
Quantity evenly_spaced(const Call& call) {
  const int size = known_size(call, 0);
  const std::pair<double, double> ends = ends_of_range(call);
  const double step = size > 1 ? (ends.second - ends.first) / (size - 1) : 0;
  return tabulated({size},
                   [&](int i) { return i == size - 1 ? ends.second : ends.first + i * step; });
}

/// The step is whole, so the upper end may not be reached. Too few numbers are each repeated.
Quantity evenly_spaced_ints(const Call& call) {
  const int size = known_size(call, 0);
  const auto [lower, upper] = ends_of_range(call);
  if (size < 2) {
    return Quantity::filled(upper, {size});
  }
  const auto first = static_cast<std::int64_t>(lower);
  const auto width = static_cast<std::int64_t>(upper - lower);
  const bool has_repeats = width + 1 < size;
  const std::int64_t step = has_repeats ? 1 : width / (size - 1);
  const std::int64_t repeats = has_repeats ? (size + width) / (width + 1) : 1;
  return tabulated({size}, [&](int i) {
    const std::int64_t number = first + i / repeats * step;
    return static_cast<double>(number);
  });
}

Quantity identity_matrix(const Call& call) {
  return identity(known_size(call, 0));
}

Quantity diagonal_matrix(const Call& call) {
  return diag_matrix(call[0]);
}

Quantity symmetrized_from_lower(const Call& call) {
  const int order = order_of_square(call, 0);
  return picked(call.arguments[0], call.shape(0),
                [&](int i) { return std::max(i, i % order * order + i / order); });
}

}  // namespace

void add_constructors(Library& library) {
  library.add("rep_array",
              {"$1[](any, int); $1[,](any, int, int); $1[,,](any, int, int, int)", repetition});
  library.add("rep_vector", {"vector(real, int)", repetition});
  library.add("rep_row_vector", {"row_vector(real, int)", repetition});
  library.add("rep_matrix", {"matrix(real, int, int); matrix(row_vector, int)", repetition});
  library.add("rep_matrix", {"matrix(vector, int)", repetition_of_column});

  const std::vector<std::pair<std::string, std::string>> kinds = {{"int_array", "int[]"},
                                                                  {"array", "real[]"},
                                                                  {"vector", "vector"},
                                                                  {"row_vector", "row_vector"}};
  for (const auto& [kind, type] : kinds) {
    library.add("zeros_" + kind, {type + "(int)", filled_with(0)});
    library.add("ones_" + kind, {type + "(int)", filled_with(1)});
    library.add("one_hot_" + kind, {type + "(int, int)", one_hot});
  }
  library.add("linspaced_int_array", {"int[](int, int, int)", evenly_spaced_ints});
  library.add("linspaced_array", {"real[](int, real, real)", evenly_spaced});
  library.add("linspaced_vector", {"vector(int, real, real)", evenly_spaced});
  library.add("linspaced_row_vector", {"row_vector(int, real, real)", evenly_spaced});
  library.add("uniform_simplex", {"vector(int)", uniform_simplex});
  library.add("identity_matrix", {"matrix(int)", identity_matrix});
  library.add("diag_matrix", {"matrix(vector)", diagonal_matrix});
  library.add("symmetrize_from_lower_tri", {"matrix(matrix)", symmetrized_from_lower});
}

}  // namespace mchmc::detail::stan::functions
