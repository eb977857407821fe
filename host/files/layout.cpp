#include "host/files/layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>

#include "host/files/text.hpp"

namespace mchmc::detail {
namespace {

/// A row of the commonest width; of two widths that tie, the greater.
const Row& model_row(RowSample rows) {
  std::map<std::size_t, int> votes;
  const Row* model = &rows.front();
  for (const Row& row : rows) {
    const int count = ++votes[row.cells.size()];
    const int most = votes[model->cells.size()];
    if (count > most || (count == most && row.cells.size() > model->cells.size())) {
      model = &row;
    }
  }
  return *model;
}

/// The later rows decide, since a title follows no rule, unless the first two agree with one of
/// them.
std::size_t usual_width_of(RowSample rows) {
  if (rows.empty()) {
    return 0;
  }
  const RowSample later = rows.subspan(rows.size() / 2);
  const auto is_like_first = [&](const Row& row) {
    return row.cells.size() == rows[0].cells.size();
  };
  const bool has_no_title = rows.size() > 1 && rows[0].cells.size() > 1 && is_like_first(rows[1]) &&
                            std::any_of(later.begin(), later.end(), is_like_first);
  return model_row(has_no_title ? rows : later).cells.size();
}

/// R leaves the index out of the header, and quotes it or counts it from 1.
bool is_short_header(const Row& row, RowSample below, std::size_t width) {
  const auto is_quoted = [](const Cell& cell) { return cell.quoted; };
  const std::vector<Cell>& first = below.front().cells;
  const bool quoted_index = first[0].quoted && !std::all_of(first.begin(), first.end(), is_quoted);
  return row.cells.size() + 1 == width &&
         (quoted_index || (below.size() > 1 && counts_rows(below)));
}

/// Whether the last row of text is a header, and not a title. Fails for one that is too short.
bool is_header(const TextTable& table, const Row& row, RowSample data, const TableLayout& layout) {
  const std::size_t width = layout.usual_width;
  const auto is_as_wide = [&](const Row& other) { return other.written_cells >= row.cells.size(); };
  if (row.cells.size() == width || is_short_header(row, data, width) ||
      (row.cells.size() > width && std::any_of(data.begin(), data.end(), is_as_wide))) {
    return true;
  }
  const bool set_apart = data.front().line > row.line + 1;
  if (row.cells.size() == 1 || table.delimiter() == kBlanks || set_apart) {
    return false;
  }
  if (row.written_cells < width) {
    const bool is_first_wrong = data.front().cells.size() != row.cells.size();
    table.reject_width(is_first_wrong ? data.front() : model_row(data), row.cells.size(), row.line);
  }
  return true;
}

/// The last comment above the data that has a word for each column, as numpy.savetxt writes it.
std::optional<Row> header_in_comments(const TextTable& table, const std::vector<Comment>& comments,
                                      RowSample data, std::size_t width) {
  const auto is_word = [](const Cell& cell) {
    return cell.kind() == CellKind::kWord || cell.text == "#";
  };
  std::optional<Row> header;
  for (const Comment& comment : comments) {
    if (comment.line > data.front().line) {
      break;
    }
    for (const char delimiter : {kBlanks, ',', table.delimiter()}) {
      Row row = table.split(comment, delimiter);
      // The # may itself be the name of a counter.
      if (!row.cells.empty() && row.cells[0].text.empty()) {
        row.cells[0].text = "#";
      } else if (table.delimiter() == kBlanks && row.cells.size() + 1 == width && data.size() > 1 &&
                 counts_rows(data)) {
        row.cells.insert(row.cells.begin(), Cell{"#"});
      }
      row.written_cells = row.cells.size();
      if (row.cells.size() == width && std::all_of(row.cells.begin(), row.cells.end(), is_word)) {
        header = std::move(row);
      }
    }
  }
  return header;
}

void apply_header(const TextTable& table, const Row& header, RowSample data, TableLayout& layout) {
  layout.header_line = header.line;
  if (is_short_header(header, data, layout.usual_width)) {
    layout.names.emplace_back();
  }
  const std::size_t unnamed = layout.names.size();
  for (const Cell& cell : header.cells) {
    layout.names.push_back(cell.unescaped());
  }
  layout.names.resize(std::max(layout.usual_width, unnamed + header.written_cells));
  while (layout.roles.size() < layout.names.size()) {
    layout.roles.push_back(role_of(data, layout.roles.size()));
  }
  if (layout.names[0].empty() || layout.names[0] == "Unnamed: 0") {
    layout.roles[0] = ColumnRole::kIndex;
    layout.notes.push_back(fmt::format(
        "{}: the header has no name for the first column, which is left out as an index",
        table.place(header.line)));
  }
}

std::string title_note(const TextTable& table, RowSample title, const TableLayout& layout) {
  const Row& last = title.back();
  std::string note = title.size() == 1
                         ? fmt::format("{}: the line is skipped as a title", table.place(last.line))
                         : fmt::format("{} to line {}: the lines are skipped as a title",
                                       table.place(title.front().line), last.line);
  if (last.cells.size() >= layout.usual_width && layout.header_line > last.line) {
    note += fmt::format(", and line {} is the header; if that is a row of units, start it with #",
                        layout.header_line);
  }
  return note;
}

/// A first row such as 1,Ann,Rome is data if a comment is there to name the columns.
std::size_t text_rows_under_comment(const Row& comment, RowSample rows, std::size_t text_rows) {
  const bool is_numbered =
      counts_rows(rows) || (comment.cells[0].text == "#" && rows[0].cells[0].number());
  const bool is_data = text_rows == 1 && is_numbered && !names_numbers(rows[0], rows.subspan(1));
  return is_data ? 0 : text_rows;
}

/// Where a header is needed and there is no other, a row such as Na,y is one and not bad data.
std::size_t text_rows_for(Header need, RowSample rows, std::size_t text_rows, std::size_t width) {
  const RowSample rest = rows.subspan(text_rows);
  const bool has_header = text_rows > 0 && rows[text_rows - 1].cells.size() > 1;
  const bool takes_next = need == Header::kNeeded && !has_header && width > 1 &&
                          names_numbers(rest.front(), rest.subspan(1));
  return takes_next ? text_rows + 1 : text_rows;
}

/// Whether a name is also a value of its column, so that the header could be a mistyped row.
bool recurs_in(const Row& header, RowSample data) {
  for (std::size_t column = 0; column < header.cells.size(); ++column) {
    const Cell& name = header.cells[column];
    const auto repeats = [&](const Row& row) { return row.cell(column).text == name.text; };
    if (name.kind() == CellKind::kWord && std::any_of(data.begin(), data.end(), repeats)) {
      return true;
    }
  }
  return false;
}

TableLayout layout_below(RowSample rows, std::size_t text_rows) {
  const RowSample data = rows.subspan(text_rows);
  // A header has a vote, so that under it the odd one of two rows gets the blame.
  const bool header_fits =
      text_rows > 0 && rows[text_rows - 1].cells.size() == data[0].cells.size();
  const Row& model = model_row(header_fits ? rows.subspan(text_rows - 1) : data);
  TableLayout layout;
  layout.first_data_line = data.front().line;
  layout.model_line = model.line;
  layout.usual_width = model.cells.size();
  for (std::size_t column = 0; column < layout.usual_width; ++column) {
    layout.roles.push_back(role_of(data, column));
  }
  return layout;
}

}  // namespace

TableLayout find_layout(const TextTable& table, Header need) {
  RowReader reader = table.rows();
  const std::vector<Row> sample = reader.sample();
  const RowSample rows = sample;
  const std::size_t width = usual_width_of(rows);
  std::size_t text_rows = count_text_rows(rows, width);
  if (text_rows == rows.size()) {
    table.fail(
        reader.comments().empty()
            ? "the file has no rows of numbers"
            : fmt::format("the file has no rows of numbers; line {} is skipped, as is any "
                          "that starts with #: to keep it, put its first cell in double quotes",
                          reader.comments().back().line));
  }
  const std::optional<Row> commented = header_in_comments(table, reader.comments(), rows, width);
  text_rows = commented ? text_rows_under_comment(*commented, rows, text_rows)
                        : text_rows_for(need, rows, text_rows, width);

  const RowSample data = rows.subspan(text_rows);
  RowSample title = rows.first(text_rows);
  TableLayout layout = layout_below(rows, text_rows);
  if (!title.empty() && is_header(table, title.back(), data, layout)) {
    apply_header(table, title.back(), data, layout);
    if (need == Header::kOptional && recurs_in(title.back(), data)) {
      layout.notes.push_back(table.place(layout.header_line) + ": the line is taken as the header");
    }
    title = title.first(title.size() - 1);
  } else if (const auto header =
                 header_in_comments(table, reader.comments(), data, layout.usual_width)) {
    apply_header(table, *header, data, layout);
  }
  if (!title.empty()) {
    layout.notes.push_back(title_note(table, title, layout));
  }
  return layout;
}

}  // namespace mchmc::detail
