#pragma once

// How the lanes that share a chain share out the rows of a loop, and how they add to the same
// entries with no atomics. All of it is fixed when the code is written, so no sum has an order that
// could vary.

#include <map>

#include "targets/compiler/loops/procedure.hpp"

namespace mchmc::detail {

/// The entry of its buffer that an access has in a row.
int entry_in_row(const Procedure& procedure, const Access& access, int row);

/// Lane r takes the slots r, r + lanes, and so on, so a team's reads of a column are adjacent.
struct RowSchedule {
  int lanes;  // 1 for a scan, which the first lane runs alone
  int slots;
  /// Empty if slot i has row i. Otherwise each lane has whole groups, and its last slots may be
  /// kAbsent.
  std::vector<int> sorted_rows = {};

  bool is_sorted() const { return !sorted_rows.empty(); }
  int row_at(int slot) const { return is_sorted() ? sorted_rows[slot] : slot; }
  int rounds() const { return (slots + lanes - 1) / lanes; }

  /// For each lane, a slot beyond its last.
  std::vector<int> ends() const;

  /// value(row) for each slot, and the filler where it has no row.
  template <class Value>
  std::vector<int> in_slots(Value value, int filler = 0) const {
    std::vector<int> column(slots);
    for (int slot = 0; slot < slots; ++slot) {
      column[slot] = row_at(slot) == kAbsent ? filler : value(row_at(slot));
    }
    return column;
  }
};

/// Rows are sorted by the table that has most groups, if that gives the lanes equal work.
RowSchedule schedule_rows(const Procedure& procedure, const Loop& loop, int lanes);

/// How a statement writes to entries that vary with the row.
enum class RowWriting {
  kDirect,    // no other lane writes to the same entries in the loop
  kPrivate,   // each lane adds to a copy of the buffer, and the copies are added up afterwards
  kDeferred,  // each row's value is stored, and afterwards each entry collects those of its rows
};

/// By the statement's place in the loop.
std::map<int, RowWriting> writings_of(const Procedure& procedure, const Loop& loop,
                                      const RowSchedule& schedule);

/// The entries that an access touches. The slots of the k-th are listed from starts[k] on.
struct SlotsByEntry {
  std::vector<int> entries;
  std::vector<int> starts;
  std::vector<int> slots;
};

SlotsByEntry slots_by_entry(const Procedure& procedure, const Access& access,
                            const RowSchedule& schedule);

}  // namespace mchmc::detail
