#pragma once

// Rows that may have been wrongly kept, or wrongly dropped.

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "host/files/layout.hpp"
#include "host/files/text_table.hpp"

namespace mchmc::detail {

struct Suspicion {
  std::string message;
  bool is_certain = false;
};

/// Sees a table's rows go by, and then looks for a total among the first and the last few.
class TotalFinder {
 public:
  TotalFinder(const TextTable& table, const TableLayout& layout)
      : table_(table), layout_(layout), odd_cells_(layout.roles.size()) {}

  void add(const Row& row);

  /// `numbers` has the columns of numbers, with NaN for a cell that holds none.
  std::optional<Suspicion> find(const std::vector<std::span<const double>>& numbers) const;

 private:
  /// What a row's cells say of it, apart from its numbers.
  enum class Label { kOrdinary, kOdd, kSummary, kTotal };

  bool is_odd(const Row& row, std::size_t column) const;
  Label label_of(const Row& row, std::size_t summary_rows) const;
  std::optional<Suspicion> judge(const Row& row, std::size_t index,
                                 const std::vector<std::span<const double>>& numbers) const;

  const TextTable& table_;
  const TableLayout& layout_;
  std::size_t count_ = 0;
  Row first_row_;
  std::vector<Row> last_rows_;
  std::vector<std::size_t> odd_cells_;  // in each column
};

/// Names the comments that look like rows of the table, if there are any.
std::optional<std::string> doubt_comments(const TextTable& table, const TableLayout& layout,
                                          const std::vector<Comment>& comments);

}  // namespace mchmc::detail
