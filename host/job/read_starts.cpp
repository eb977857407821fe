#include "host/job/read_starts.hpp"

#include <fmt/format.h>

#include <mchmc/errors.hpp>
#include "host/files/data_files.hpp"
#include "host/files/in_file.hpp"
#include "host/files/json.hpp"
#include "host/files/text.hpp"
#include "host/job/earlier_run.hpp"
#include "host/job/named_values.hpp"
#include "host/job/points_file.hpp"

namespace mchmc::detail {
namespace {

/// Rounding may have put some of a run's values on the edge of their support. This drops those
/// rows, and throws only if none is left.
void drop_rows_outside_support(NumberTable& values, const Target& target) {
  std::vector<double> inside;
  for (int row = 0; row < values.rows; ++row) {
    try {
      std::vector<double> x(target.definition.dimension);
      unconstrain_row(values, row, target, x);
      const auto first = values.values.begin() + std::int64_t{row} * values.columns;
      inside.insert(inside.end(), first, first + values.columns);
    } catch (const InputError&) {
      if (inside.empty() && row + 1 == values.rows) {
        throw;
      }
    }
  }
  values.rows = static_cast<int>(std::ssize(inside) / values.columns);
  values.values = std::move(inside);
}

NumberTable coordinates_of(const NumberTable& values, const Target& target) {
  const std::size_t dimension = target.definition.dimension;
  NumberTable points = {{},
                        values.rows,
                        target.definition.dimension,
                        std::vector<double>(values.rows * dimension),
                        values.remarks};
  for (int row = 0; row < values.rows; ++row) {
    unconstrain_row(values, row, target,
                    std::span(points.values).subspan(row * dimension, dimension));
  }
  return points;
}

Starts starts_of_values(const NamedArrays& arrays, Starts starts, const Target& target) {
  in_file(starts.source, [&] {
    starts.table =
        table_of_values(arrays, target.definition,
                        starts.is_from_run ? ValuesFrom::kEarlierRun : ValuesFrom::kUser);
    const std::vector<std::string> missing = missing_parameters(starts.table, target.definition);
    starts.is_partial = !missing.empty();
    if (starts.is_partial) {
      starts.table.remarks.notes.push_back("these parameters have no value, and start at random: " +
                                           some_of(missing));
      return;
    }
    if (starts.is_from_run) {
      drop_rows_outside_support(starts.table, target);
    }
    starts.table = coordinates_of(starts.table, target);
  });
  for (std::string& note : starts.table.remarks.notes) {
    note = fmt::format("{}: {}", starts.source, note);
  }
  return starts;
}

Starts starts_of_points(const std::vector<double>& points, int dimension) {
  if (std::ssize(points) % dimension != 0) {
    throw InputError(
        fmt::format("Job::init_points has {} numbers, but each point has {} coordinates",
                    points.size(), dimension));
  }
  const int rows = static_cast<int>(std::ssize(points) / dimension);
  require_finite_numbers("Job::init_points", {{rows, dimension}, points});
  return {"Job::init_points", {{}, rows, dimension, points}};
}

Starts starts_in(const std::filesystem::path& path, const Target& target) {
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored)) {
    require_summary(path);
    const std::optional<NamedArrays> last_values = read_last_values(path);
    Starts starts =
        starts_of_values(last_values ? *last_values : read_means(path),
                         {.source = path.string(), .table = {}, .is_from_run = true}, target);
    if (!last_values) {
      starts.table.remarks.notes.push_back(fmt::format(
          "{} has no {}, so all chains start at its means", path.string(), kLastValuesFile));
    }
    return starts;
  }
  if (extension_of(path) == ".json") {
    return starts_of_values(read_named_arrays(path), {path.string(), {}}, target);
  }
  return {path.string(), read_points_file(path, target.definition)};
}

std::optional<Starts> given_starts(const Job& job, const Target& target) {
  const std::array is_given = {job.init.has_value(), !job.init_values.empty(),
                               !job.init_points.empty()};
  if (std::ranges::count(is_given, true) > 1) {
    throw InputError("give only one of Job::init, Job::init_values and Job::init_points");
  }
  if (job.init) {
    return starts_in(*job.init, target);
  }
  if (!job.init_values.empty()) {
    const std::string source = "Job::init_values";
    return starts_of_values(checked_arrays(job.init_values, source), {source, {}}, target);
  }
  if (!job.init_points.empty()) {
    return starts_of_points(job.init_points, target.definition.dimension);
  }
  return std::nullopt;
}

}  // namespace

std::optional<Starts> read_starts(const Job& job, const Target& target) {
  std::optional<Starts> starts = given_starts(job, target);
  if (starts && starts->chains() && job.chains && *job.chains != *starts->chains()) {
    throw InputError(
        with_clues(fmt::format("{} has {} rows for {} chains; give a row a chain, or one row",
                               starts->source, starts->table.rows, *job.chains),
                   starts->table.remarks.doubts));
  }
  return starts;
}

}  // namespace mchmc::detail
