#pragma once

// What a Stan expression comes to. It is *known* if it follows from the data alone, and else it
// *varies*, and its entries are in the model's graph.

#include <limits>
#include <memory>
#include <optional>
#include <vector>

#include <mchmc/errors.hpp>
#include "targets/compiler/graph/values.hpp"

namespace mchmc::detail::stan {

/// A number was needed where there is only a node of the graph. That refuses a density. Generated
/// quantities are then run again for each draw, where all is known.
class NotKnown : public InputError {
 public:
  using InputError::InputError;
};

/// What an int holds before it is assigned, as in Stan. A real holds NaN.
inline constexpr double kUnassignedInt = std::numeric_limits<int>::min();

/// Its shape lists the axes of any array, and then those of a vector or a matrix. The last index
/// runs fastest, as in the kit, so a matrix lies by rows. An int is a whole number. An array of
/// tuples is a tuple of arrays. Copies are cheap, and writing an entry copies no other.
class Quantity {
 public:
  Quantity(double number = 0) : whole_{{}, number} {}
  Quantity(const Value& value);

  static Quantity of_numbers(std::vector<double> numbers, std::vector<int> shape);
  static Quantity filled(double number, std::vector<int> shape);
  /// The parts of an array of tuples begin with the array's axes, which are its own shape.
  static Quantity tuple(std::vector<Quantity> parts, std::vector<int> array_shape = {});
  /// The items, which have one shape, along a new first axis. There must be at least one.
  static Quantity stacked(const std::vector<Quantity>& items);

  const std::vector<int>& shape() const { return shape_; }
  int size() const { return size_of(shape_); }

  bool is_tuple() const { return !parts_.empty(); }
  const std::vector<Quantity>& parts() const { return parts_; }
  std::vector<Quantity>& parts() { return parts_; }

  bool is_known() const;
  /// These throw NotKnown. The first two are of a scalar.
  double number() const;
  int integer() const { return static_cast<int>(number()); }
  std::vector<double> numbers() const;

  /// It must be no tuple, here and below.
  Value value() const;

  /// The adjacent entries from this one on.
  Quantity block(int first, std::vector<int> shape = {}) const;
  Quantity entries_at(std::vector<int> places, std::vector<int> shape) const;

  /// Writes the source's entries to these places, in turn.
  void write(const std::vector<int>& places, const Quantity& source);

 private:
  /// With no node in the view, it is the number.
  struct Entry {
    View view;
    double number = 0;

    bool varies() const { return view.node && !is_constant(view); }
  };

  /// A container that has been written entry by entry.
  struct Written {
    std::vector<Entry> entries;
    int varying = 0;
    std::optional<Value> joined = {};
  };

  Entry entry(int place) const;
  static Value joined(const std::vector<Entry>& entries, std::vector<int> shape);

  std::vector<int> shape_;
  Entry whole_;  // unless it has been written
  std::shared_ptr<Written> written_;
  std::vector<Quantity> parts_;
};

/// Such as "8" or "3 x 2", for a message.
std::string size_text(const std::vector<int>& shape);

}  // namespace mchmc::detail::stan
