#include "host/files/truth.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>
#include <string_view>

#include "host/files/csv_field.hpp"
#include "host/files/text.hpp"
#include "host/files/text_table.hpp"
#include "targets/spelling.hpp"

namespace mchmc::detail {
namespace {

struct Columns {
  std::size_t name;
  std::size_t second_moment;
  std::size_t variance_of_square;
  std::optional<std::size_t> mean;
};

struct Entry {
  int line;
  TrueMoments moments;
};

using Entries = std::map<std::string, Entry>;

/// Matches "Second Moment" as well as second_moment.
bool is_heading(const Cell& cell, std::string_view heading) {
  std::string text = lower_case(cell.text);
  std::replace(text.begin(), text.end(), ' ', '_');
  return text == heading;
}

std::optional<std::size_t> find_column(const TextTable& table, const Row& header,
                                       std::string_view heading) {
  std::optional<std::size_t> found;
  for (std::size_t column = 0; column < header.cells.size(); ++column) {
    if (is_heading(header.cells[column], heading)) {
      if (found) {
        table.fail(header.line, column, fmt::format("the column {} is repeated", heading));
      }
      found = column;
    }
  }
  return found;
}

[[noreturn]] void fail_for_column(const TextTable& table, std::string_view heading) {
  table.fail(fmt::format(
      "there is no column {}: the header must have name, second_moment and variance_of_square",
      heading));
}

Columns find_columns(const TextTable& table, const Row& header) {
  const auto required = [&](std::string_view heading) {
    const std::optional<std::size_t> column = find_column(table, header, heading);
    if (!column) {
      fail_for_column(table, heading);
    }
    return *column;
  };
  return {required("name"), required("second_moment"), required("variance_of_square"),
          find_column(table, header, "mean")};
}

/// Reads past any title. The header is the first row that names a column of moments.
Row read_header(const TextTable& table, RowReader& rows) {
  Row header;
  while (rows.next(header)) {
    if (find_column(table, header, "second_moment") ||
        find_column(table, header, "variance_of_square")) {
      break;
    }
  }
  if (header.cells.empty()) {
    fail_for_column(table, "second_moment");
  }
  // R leaves its index, which counts from 1, out of the header.
  Row first;
  if (RowReader(rows).next(first) && first.cells.size() == header.cells.size() + 1 &&
      first.cells[0].text == "1") {
    header.cells.insert(header.cells.begin(), Cell{});
  }
  return header;
}

double positive_number(TextTable& table, const Row& row, std::size_t column) {
  const double value = table.number(row, column);
  if (value <= 0) {
    table.reject_cell(row, column, "positive");
  }
  return value;
}

Entries read_entries(TextTable& table) {
  RowReader rows = table.rows();
  const Row header = read_header(table, rows);
  const Columns columns = find_columns(table, header);
  Entries entries;
  for (Row row; rows.next(row);) {
    const bool may_have_gap =
        table.delimiter() == kBlanks && row.cells.size() < header.cells.size();
    if (row.cells.size() > header.cells.size() || may_have_gap) {
      table.reject_width(row, header.cells.size(), header.line);
    }
    const std::string name = row.cell(columns.name).unescaped();
    if (name.empty()) {
      table.reject_cell(row, columns.name, "a name");
    }
    TrueMoments moments{positive_number(table, row, columns.second_moment),
                        positive_number(table, row, columns.variance_of_square), std::nullopt};
    if (columns.mean) {
      moments.mean = table.number(row, *columns.mean);
    }
    const auto [entry, is_new] =
        entries.emplace(as_spreadsheet_text(name), Entry{row.line, moments});
    if (!is_new) {
      table.fail(row.line, columns.name,
                 fmt::format("{} is repeated from line {}", excerpt(name), entry->second.line));
    }
  }
  for (std::size_t column = 0; column < header.cells.size(); ++column) {
    table.check_decimal_mark(column);
  }
  if (entries.empty()) {
    table.fail("there are no rows under the header");
  }
  return entries;
}

[[noreturn]] void fail_for_name(const TextTable& table, const Entries& entries,
                                std::string_view name) {
  std::vector<std::string_view> known;
  known.reserve(entries.size());
  for (const auto& entry : entries) {
    known.emplace_back(entry.first);
  }
  table.fail(fmt::format("there is no row for {}; the nearest name in the file is {}",
                         excerpt(name), excerpt(nearest_word(name, known))));
}

}  // namespace

std::vector<TrueMoments> read_truth(const std::filesystem::path& path,
                                    const std::vector<std::string>& names) {
  TextTable table(path, Header::kNeeded);
  const Entries entries = read_entries(table);
  std::vector<TrueMoments> truth;
  truth.reserve(names.size());
  for (const std::string& name : names) {
    const auto entry = entries.find(as_spreadsheet_text(name));
    if (entry == entries.end()) {
      fail_for_name(table, entries, name);
    }
    truth.push_back(entry->second.moments);
  }
  return truth;
}

}  // namespace mchmc::detail
