#include "host/files/suspect_rows.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "host/files/text.hpp"
#include "host/files/total_row.hpp"

namespace mchmc::detail {
namespace {

constexpr std::size_t kLastRows = 3;  // such as a sum, a mean and an sd
// Agreement that is less likely than this raises a doubt. Totals mostly stand in the last row.
constexpr double kChanceInLastRow = 1e-3;
constexpr double kChanceElsewhere = 1e-5;
constexpr double kChanceOfOddLabel = 0.01;

constexpr auto kTotalWords =
    std::to_array<std::string_view>({"total", "totals", "grand total", "sum"});
constexpr auto kSummaryWords =
    std::to_array<std::string_view>({"all", "overall", "mean", "average", "avg"});

bool is_among(std::span<const std::string_view> words, const Cell& cell) {
  constexpr std::size_t kLongestWord = 11;
  const bool may_be = cell.text.size() <= kLongestWord && !cell.text.empty() && cell.text[0] > '9';
  return may_be && std::count(words.begin(), words.end(), lower_case(cell.text)) > 0;
}

bool looks_like_row(const Comment& comment, const Row& row, const TableLayout& layout) {
  if (row.cells.size() > layout.roles.size() || row.written_cells < layout.usual_width) {
    return false;
  }
  // The first cell of #A12,1,2 is a label, whatever the others in its column are.
  const bool is_attached = comment.text.find_first_of(" \t#") != 0;
  bool has_numbers = false;
  bool needs_numbers = false;
  for (std::size_t column = 0; column < layout.usual_width; ++column) {
    if (layout.roles[column] != ColumnRole::kNumbers) {
      continue;
    }
    const CellKind kind = row.cell(column).kind();
    const bool is_text = kind == CellKind::kWord || kind == CellKind::kOther;
    if (is_text && (column > 0 || !is_attached)) {
      return false;
    }
    needs_numbers = true;
    has_numbers = has_numbers || kind == CellKind::kNumber;
  }
  return needs_numbers ? has_numbers : is_attached;
}

}  // namespace

void TotalFinder::add(const Row& row) {
  if (count_ == 0) {
    first_row_ = row;
  }
  ++count_;
  if (last_rows_.size() < kLastRows) {
    last_rows_.emplace_back();
  } else {
    std::rotate(last_rows_.begin(), last_rows_.begin() + 1, last_rows_.end());
  }
  last_rows_.back() = row;
  for (std::size_t column = 0; column < odd_cells_.size(); ++column) {
    // Only a few odd cells set their rows apart, so there is no need to count on.
    if (odd_cells_[column] <= kLastRows && is_odd(row, column)) {
      ++odd_cells_[column];
    }
  }
}

bool TotalFinder::is_odd(const Row& row, std::size_t column) const {
  const Cell cell = row.cell(column);
  const bool needs_number = layout_.roles[column] == ColumnRole::kNumbers;
  return cell.text.empty() || (needs_number && !cell.number()) || is_among(kTotalWords, cell) ||
         is_among(kSummaryWords, cell);
}

TotalFinder::Label TotalFinder::label_of(const Row& row, std::size_t summary_rows) const {
  Label label = Label::kOrdinary;
  for (std::size_t column = 0; column < odd_cells_.size(); ++column) {
    if (odd_cells_[column] > summary_rows || !is_odd(row, column)) {
      continue;
    }
    if (is_among(kTotalWords, row.cell(column))) {
      return Label::kTotal;
    }
    const bool is_summary = is_among(kSummaryWords, row.cell(column));
    label = std::max(label, is_summary ? Label::kSummary : Label::kOdd);
  }
  return label;
}

std::optional<Suspicion> TotalFinder::judge(
    const Row& row, std::size_t index, const std::vector<std::span<const double>>& numbers) const {
  const bool is_last = index + 1 == count_;
  const TotalEvidence evidence =
      index == 0 ? weigh_as_total(numbers, 0, 1, count_) : weigh_as_total(numbers, index, 0, index);
  const Label label = label_of(row, index == 0 ? 1 : count_ - index);
  const int hits = evidence.sums + evidence.means;
  const double chance = evidence.chance * (label == Label::kOrdinary ? 1 : kChanceOfOddLabel);
  const bool confirms_label = label >= Label::kSummary && hits > 0 && hits >= evidence.misses;
  const bool is_called_total = is_last && label == Label::kTotal;
  const auto is_total = [](const Cell& cell) { return is_among(kTotalWords, cell); };
  const auto labelled = std::find_if(row.cells.begin(), row.cells.end(), is_total);
  const std::string place = label == Label::kTotal
                                ? table_.place(row.line, labelled - row.cells.begin())
                                : table_.place(row.line);
  if (confirms_label || chance < (is_last ? kChanceInLastRow : kChanceElsewhere)) {
    return Suspicion{
        fmt::format("{}: the row looks like a total, since it holds the {} of the rows {}: remove "
                    "it, unless it is a case like the others",
                    place, evidence.sums >= evidence.means ? "sums" : "means",
                    index == 0 ? "below" : "above"),
        is_called_total};
  }
  if (is_called_total) {
    return Suspicion{fmt::format(
        "{}: the last row is called a total, but is read as a case: remove it if it is none",
        place)};
  }
  return std::nullopt;
}

std::optional<Suspicion> TotalFinder::find(
    const std::vector<std::span<const double>>& numbers) const {
  for (std::size_t i = 0; i < last_rows_.size(); ++i) {
    if (auto suspicion = judge(last_rows_[i], count_ - last_rows_.size() + i, numbers)) {
      return suspicion;
    }
  }
  return count_ > kLastRows ? judge(first_row_, 0, numbers) : std::nullopt;
}

std::optional<std::string> doubt_comments(const TextTable& table, const TableLayout& layout,
                                          const std::vector<Comment>& comments) {
  constexpr std::size_t kMostNamed = 10;
  std::vector<std::string> lines;
  std::size_t count = 0;
  for (const Comment& comment : comments) {
    if (comment.line > layout.header_line &&
        looks_like_row(comment, table.split(comment, table.delimiter()), layout)) {
      ++count;
      if (count <= kMostNamed) {
        lines.push_back(fmt::format("line {}", comment.line));
      }
    }
  }
  if (count == 0) {
    return std::nullopt;
  }
  if (count > kMostNamed) {
    lines.back() += fmt::format(" and {} more", count - kMostNamed);
  }
  return fmt::format(
      "{}, {}: what looks like a row is skipped, since it starts with #: to keep it, remove the # "
      "or put its first cell in double quotes; or else delete the line",
      table.path().string(), fmt::join(lines, ", "));
}

}  // namespace mchmc::detail
