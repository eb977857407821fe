#pragma once

// Reading and writing parts of a container. Its indices count from 1.

#include <span>

#include "targets/stan/lowering/quantity.hpp"
#include "targets/stan/syntax/source.hpp"

namespace mchmc::detail::stan {

struct Subscript {
  Location at;
  /// An int, which may vary, or an array of ints; or else the start of a range.
  Quantity value;
  bool is_range = false;
  std::optional<int> last = {};  // of the range, unless that is the axis's end
};

/// An index that is out of range throws Rejection, with the name of the container.
Quantity part_at(const Quantity& whole, std::span<const Subscript> subscripts,
                 std::string_view name);

/// Writes the source where the mask holds. Throws InputError if its size is another.
void write_part(Quantity& whole, std::span<const Subscript> subscripts, const Quantity& source,
                const Quantity& mask, std::string_view name);

}  // namespace mchmc::detail::stan
