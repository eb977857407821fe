#include "targets/shapes.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <mchmc/errors.hpp>

namespace mchmc::detail {

int size_of(const std::vector<int>& shape) {
  std::int64_t size = 1;
  for (const int length : shape) {
    size *= length;
    if (length < 0 || size > kMostEntries) {
      throw InputError(fmt::format("{} is impossible: an array has from 0 to {} entries",
                                   describe(shape), kMostEntries));
    }
  }
  return static_cast<int>(size);
}

std::string describe(const std::vector<int>& shape) {
  if (shape.size() < 2) {
    return shape.empty() ? "a scalar" : fmt::format("a vector of {}", shape[0]);
  }
  return fmt::format("a {} {}", fmt::join(shape, " x "), shape.size() == 2 ? "matrix" : "array");
}

std::string subscript(const std::vector<int>& shape, int flat_index, int first_index,
                      const std::vector<std::string>& words) {
  std::vector<std::string> indices(shape.size());
  for (std::size_t axis = shape.size(); axis-- > 0;) {
    const int index = flat_index % shape[axis];
    indices[axis] =
        axis == 0 && !words.empty() ? words[index] : std::to_string(first_index + index);
    flat_index /= shape[axis];
  }
  return shape.empty() ? "" : fmt::format("[{}]", fmt::join(indices, ","));
}

}  // namespace mchmc::detail
