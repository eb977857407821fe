#include "host/report/figures.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "host/files/csv_field.hpp"
#include "host/report/unwatched.hpp"
#include "targets/entry_names.hpp"
#include "targets/shapes.hpp"

namespace mchmc::detail {
namespace {

using TextRows = std::vector<std::vector<std::string>>;
using Escape = std::string (*)(std::string_view);

std::string unescaped(std::string_view text) {
  return std::string(text);
}

std::string escaped_for_markdown(std::string_view text) {
  std::string escaped;
  for (const char character : text) {
    if (std::string_view(R"(\`*_[]<>|&~$)").find(character) != std::string_view::npos) {
      escaped += '\\';
    }
    escaped += character == '\n' ? ' ' : character;
  }
  return escaped;
}

std::string escaped_for_latex(std::string_view text) {
  static const std::map<char, std::string_view> commands = {{'\\', R"(\textbackslash{})"},
                                                            {'~', R"(\textasciitilde{})"},
                                                            {'^', R"(\textasciicircum{})"},
                                                            {'<', R"(\textless{})"},
                                                            {'>', R"(\textgreater{})"},
                                                            {'|', R"(\textbar{})"},
                                                            {'\n', " "}};
  // The end of the row before would take one of these for its own argument.
  std::string escaped = text.starts_with('[') || text.starts_with('*') ? "{}" : "";
  for (const char character : text) {
    if (commands.contains(character)) {
      escaped += commands.at(character);
      continue;
    }
    if (std::string_view("#$%&_{}").find(character) != std::string_view::npos) {
      escaped += '\\';
    }
    escaped += character;
  }
  return escaped;
}

/// The header, and then a row for each name.
TextRows cells_of(const FigureTable& table, Escape escape, bool is_for_a_person) {
  TextRows rows = {{"name"}};
  for (const std::string& name : table.names) {
    rows.push_back({escape(name)});
  }
  for (const FigureColumn& column : table.columns) {
    if (is_for_a_person && column.table_format == nullptr) {
      continue;
    }
    rows.front().push_back(escape(column.name));
    for (std::size_t i = 0; i < column.figures.size(); ++i) {
      const double figure = column.figures[i];
      rows[i + 1].push_back(is_for_a_person ? shown(column.table_format, figure)
                                            : shown("{}", figure, ""));
    }
  }
  return rows;
}

/// Names to the left, and figures to the right.
std::string aligned(const TextRows& rows) {
  std::vector<std::size_t> widths(rows.front().size());
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      widths[i] = std::max(widths[i], row[i].size());
    }
  }
  std::string text;
  for (const auto& row : rows) {
    text += fmt::format("{:<{}}", row[0], widths[0]);
    for (std::size_t i = 1; i < row.size(); ++i) {
      text += fmt::format("  {:>{}}", row[i], widths[i]);
    }
    text += '\n';
  }
  return text;
}

std::string as_csv(const TextRows& rows) {
  std::string text;
  for (const auto& row : rows) {
    text += fmt::format("{}\n", fmt::join(row, ","));
  }
  return text;
}

std::string as_markdown(TextRows rows) {
  std::vector<std::string> alignments(rows.front().size(), "---:");
  alignments.front() = ":---";
  rows.insert(rows.begin() + 1, alignments);
  std::string text;
  for (const auto& row : rows) {
    text += fmt::format("| {} |\n", fmt::join(row, " | "));
  }
  return text;
}

/// It needs no package.
std::string as_latex(const TextRows& rows) {
  std::string text = "\\begin{tabular}{l" + std::string(rows.front().size() - 1, 'r') + "}\n";
  for (std::size_t i = 0; i < rows.size(); ++i) {
    text += i <= 1 ? "\\hline\n" : "";
    text += fmt::format("{} \\\\\n", fmt::join(rows[i], " & "));
  }
  return text + "\\hline\n\\end{tabular}\n";
}

}  // namespace

FigureTable figures_of(const std::vector<Parameter>& parameters) {
  FigureTable table;
  for (const Parameter& parameter : parameters) {
    table.names.push_back(parameter.name);
  }
  for (const ParameterFigure& kind : kParameterFigures) {
    FigureColumn column = {kind.name, kind.table_format, {}};
    for (const Parameter& parameter : parameters) {
      column.figures.push_back(parameter.*kind.figure);
    }
    table.columns.push_back(std::move(column));
  }
  return table;
}

std::ptrdiff_t reported_count(const Summary& summary) {
  if (!summary.unwatched.empty()) {
    const EntryNames names = EntryNames::of(summary.variables);
    return std::ranges::count_if(places_of_parameters(summary), [&](int place) {
      return !names.block_of(place).variable.is_generated;
    });
  }
  std::ptrdiff_t count = std::ssize(summary.parameters);
  for (const VariableInfo& variable : summary.variables) {
    count -= variable.is_generated ? size_of(variable.shape) : 0;
  }
  // A caller may have taken parameters out of the summary.
  return std::max<std::ptrdiff_t>(count, 0);
}

void mark_generated(const Summary& summary, FigureTable& table) {
  std::vector<double> marks(reported_count(summary), 0);
  const bool may_show_unwatched_generated =
      !summary.unwatched.empty() && summary.generated_points > 0;
  if (marks.size() < summary.parameters.size() || may_show_unwatched_generated) {
    marks.resize(summary.parameters.size(), 1);
    table.columns.push_back({kGeneratedColumn, "{:.0f}", std::move(marks)});
  }
}

std::string shown(const char* format, double figure, const char* if_missing) {
  return std::isfinite(figure) ? fmt::format(fmt::runtime(format), figure) : if_missing;
}

std::string formatted(const FigureTable& table, TableFormat format) {
  switch (format) {
    case TableFormat::kCsv:
      return as_csv(cells_of(table, csv_field, false));
    case TableFormat::kMarkdown:
      return as_markdown(cells_of(table, escaped_for_markdown, true));
    case TableFormat::kLatex:
      return as_latex(cells_of(table, escaped_for_latex, true));
    case TableFormat::kText:
      break;
  }
  return aligned(cells_of(table, unescaped, true));
}

}  // namespace mchmc::detail
