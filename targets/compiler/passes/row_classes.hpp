#pragma once

// Which rows of an array are bound to be equal at every point.

#include <functional>

#include "targets/compiler/graph/graph.hpp"

namespace mchmc::detail {

class RowClasses {
 public:
  /// All rows begin in one class.
  explicit RowClasses(int rows) : class_of_(rows), first_rows_(1) {}

  int count() const { return static_cast<int>(first_rows_.size()); }
  int operator[](int row) const { return class_of_[row]; }
  /// Of each class, in rising order.
  const std::vector<int>& first_rows() const { return first_rows_; }

  /// Parts the rows whose keys differ.
  void split_by(const std::function<std::uint64_t(int)>& key_of);

  /// Parts the rows in which the view reads different data or indices. It gives up, and returns
  /// false, once there are more than `most` classes.
  bool split_by_inputs_of(const View& view, int most);

 private:
  std::vector<int> class_of_;
  std::vector<int> first_rows_;
};

/// The view's entries at these rows, computed for those alone. split_by_inputs_of() must have
/// accepted it.
View at_rows(const View& view, const std::vector<int>& rows);

}  // namespace mchmc::detail
