#pragma once

// Fewer rows with the same sum of squares.
//
// Rotations keep a sum of squares. So the rows of one class, which read the same group effects,
// become the few rows of a triangle. What is then left of them reads no group effect, and all
// classes pool that in one more triangle. This is a QR factorisation, by Givens rotations in
// double.

#include "targets/compiler/passes/linear_form.hpp"
#include "targets/compiler/passes/row_classes.hpp"

namespace mchmc::detail {

struct ReducedRows {
  struct Part {
    View residuals;
    std::vector<int> like_rows;  // for each, a given row of its class
  };

  std::vector<Part> parts;
};

/// With `classes`, which have a scale each, no row is pooled or mixed with another class's.
/// Nothing, if that would save little.
std::optional<ReducedRows> reduce_rows(const LinearForm& form,
                                       const std::optional<RowClasses>& classes);

}  // namespace mchmc::detail
