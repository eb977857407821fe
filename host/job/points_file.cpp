#include "host/job/points_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include <mchmc/errors.hpp>
#include "host/files/csv_field.hpp"
#include "host/files/npy.hpp"
#include "host/files/table.hpp"
#include "host/files/text.hpp"

namespace mchmc::detail {
namespace {

using Names = std::vector<std::string>;
using Spelling = std::string (*)(std::string_view);

constexpr int kNoColumn = -1;

std::string as_it_is(std::string_view name) {
  return std::string(name);
}

/// As Stan and R write theta[0]: theta[1].
std::string counted_from_one(std::string_view name) {
  const std::size_t bracket = name.rfind('[');
  if (bracket == std::string_view::npos || !name.ends_with(']')) {
    return std::string(name);
  }
  std::vector<double> indices;
  for (std::string_view rest = name.substr(bracket + 1); !rest.empty();) {
    const std::size_t end = rest.find_first_of(",]");
    indices.push_back(parse_number(rest.substr(0, end)).value_or(0) + 1);
    rest.remove_prefix(end + 1);
  }
  return fmt::format("{}[{}]", name.substr(0, bracket), fmt::join(indices, ","));
}

/// For each coordinate, the column that has its name.
std::vector<int> columns_named(const Names& header, const Names& coordinates, Spelling respell,
                               Spelling simplify) {
  std::map<std::string, int> known;
  for (int column = 0; column < std::ssize(header); ++column) {
    known.emplace(simplify(as_spreadsheet_text(header[column])), column);
  }
  std::vector<int> columns;
  for (const std::string& name : coordinates) {
    const auto found = known.extract(simplify(as_spreadsheet_text(respell(name))));
    columns.push_back(found.empty() ? kNoColumn : found.mapped());
  }
  return columns;
}

/// By the spelling under which the header names the most coordinates.
std::vector<int> best_match(const Names& header, const Names& coordinates) {
  const auto unnamed = [](const std::vector<int>& columns) {
    return std::count(columns.begin(), columns.end(), kNoColumn);
  };
  std::vector<int> best(coordinates.size(), kNoColumn);
  for (const Spelling simplify : {as_it_is, lower_case}) {
    for (const Spelling respell : {as_it_is, counted_from_one}) {
      std::vector<int> columns = columns_named(header, coordinates, respell, simplify);
      if (unnamed(columns) < unnamed(best)) {
        best = std::move(columns);
      }
    }
  }
  return best;
}

void reorder(NumberTable& points, const std::vector<int>& columns) {
  std::vector<double> values;
  values.reserve(points.values.size());
  for (int row = 0; row < points.rows; ++row) {
    for (const int column : columns) {
      values.push_back(points.at(row, column));
    }
  }
  points.values = std::move(values);
}

/// Puts the columns in the order of the coordinates, and says what a header leaves unclear.
void follow_header(NumberTable& points, const TargetDefinition& target, const std::string& file) {
  const Names coordinates = (target.coordinates.empty() ? target.names : target.coordinates).all();
  if (std::ssize(coordinates) != points.columns) {
    return;
  }
  const std::vector<int> columns = best_match(points.column_names, coordinates);
  const auto unnamed = std::find(columns.begin(), columns.end(), kNoColumn);
  if (unnamed == columns.end()) {
    reorder(points, columns);
  } else {
    for (int i = 0; i < points.columns; ++i) {
      if (columns[i] != kNoColumn && columns[i] != i) {
        throw InputError(fmt::format(
            "{}: the header has no '{}', and its '{}' is out of place: name the columns "
            "{}, in any order",
            file, coordinates[unnamed - columns.begin()], points.column_names[columns[i]],
            some_of(coordinates)));
      }
    }
    points.remarks.notes.push_back(
        fmt::format("{}: the header does not name every coordinate, so the columns are taken by "
                    "position, as {}",
                    file, some_of(coordinates)));
  }
  if (!target.transformed.empty()) {
    points.remarks.notes.push_back(fmt::format(
        "{}: the file holds unconstrained coordinates, and not the values, for {}; that of a "
        "positive parameter is its logarithm",
        file, some_of(target.transformed)));
  }
}

}  // namespace

NumberTable read_points_file(const std::filesystem::path& path, const TargetDefinition& target) {
  NumberTable points = extension_of(path) == ".npy" ? read_npy_table(path) : read_points(path);
  if (points.columns != target.dimension) {
    throw InputError(fmt::format("{} has {} columns, but the target has {} coordinates",
                                 path.string(), points.columns, target.dimension));
  }
  if (!points.column_names.empty()) {
    follow_header(points, target, path.string());
  }
  return points;
}

}  // namespace mchmc::detail
