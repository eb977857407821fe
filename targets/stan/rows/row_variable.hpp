#pragma once

#include <map>

#include "targets/stan/lowering/quantity.hpp"

namespace mchmc::detail::stan {

/// A loop cannot be run by rows. It is then run round by round.
struct NotByRows {};

/// An entry of a variable for each of some rows, with the time at which the program as it is
/// written would come to each. Times only give an order.
struct Accesses {
  std::vector<int> places;
  std::vector<double> times;
};

/// A variable that a loop's rows assign, or that has a copy for each of them. Running the loop one
/// statement at a time changes the order of the accesses. Where that would change a result, these
/// functions throw NotByRows.
class RowVariable {
 public:
  /// Entry i of copy r is at i·copies + r among the entries.
  RowVariable(Quantity entries, std::vector<int> shape_of_copy, int its_level);

  Quantity read(const Accesses& accesses);
  /// The values are a scalar, or one for each access.
  void write(const Accesses& accesses, const Quantity& values);
  /// Additions to one entry may come in any order.
  void add(const Accesses& accesses, const Quantity& values);

  const Quantity& entries() const { return entries_; }
  /// The entries as they were at first, for a variable from outside all loops.
  Quantity take_back();
  bool is_untouched() const { return last_uses_.empty() && all_last_uses_.empty(); }

  std::vector<int> shape;
  int level;  // of the loop whose rows have a copy each; 0 outside all

 private:
  struct LastUses {
    double read = 0;
    double write = 0;
    double addition = 0;
  };

  LastUses& last_uses_of(int place, std::size_t access_count);
  void overwrite(const std::vector<int>& places, const Quantity& values);
  void remember(const std::vector<int>& places);

  Quantity entries_;
  // What take_back() needs: the first few entries that were overwritten, and then all.
  std::vector<std::pair<int, Quantity>> overwritten_;
  std::optional<Quantity> before_many_writes_;
  // A short loop must not cost as much as the whole of a long container.
  std::map<int, LastUses> last_uses_;
  std::vector<LastUses> all_last_uses_;
};

/// A scalar as so many rows. A vector stays as it is.
Quantity in_rows(const Quantity& values, std::size_t count);

}  // namespace mchmc::detail::stan
