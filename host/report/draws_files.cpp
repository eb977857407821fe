#include "host/report/draws_files.hpp"

#include <fmt/format.h>

#include <set>

#include "host/files/bytes.hpp"
#include "host/files/csv_field.hpp"
#include "host/files/npy_header.hpp"
#include "host/files/output.hpp"

namespace mchmc::detail {
namespace {

constexpr std::size_t kTextPerWrite = 1 << 20;

using Part = Draws::Part;

std::string stored_bytes(std::string_view rows, const Draws& draws, Part part) {
  const Rows place = draws.place_of(part);
  std::string bytes;
  for (; !rows.empty(); rows.remove_prefix(draws.row_size())) {
    bytes += rows.substr(place.first * draws.number_size(), place.count * draws.number_size());
  }
  return bytes;
}

/// One part of these rows, as users get it.
std::vector<double> numbers_of(std::string_view rows, const Draws& draws, Part part) {
  std::vector<double> numbers = decoded(stored_bytes(rows, draws, part), draws.number_size());
  if (part == Part::kLogDensity) {
    for (double& log_density : numbers) {
      log_density += draws.log_density_constant();
    }
  }
  return numbers;
}

/// Of each number of a part, in a .npy file. ln p is a double, which has room for its constant.
std::size_t npy_number_size(const Draws& draws, Part part) {
  if (part == Part::kDiverged) {
    return sizeof(bool);
  }
  return part == Part::kLogDensity ? sizeof(double) : draws.number_size();
}

std::string npy_bytes(std::string_view rows, const Draws& draws, Part part) {
  if (part == Part::kValues || part == Part::kWeight) {
    return stored_bytes(rows, draws, part);
  }
  const std::vector<double> numbers = numbers_of(rows, draws, part);
  return part == Part::kLogDensity ? encoded(numbers, sizeof(double))
                                   : std::string(numbers.begin(), numbers.end());
}

/// Appends a comma and the number, as R writes it.
void append_field(std::string& text, double number, std::size_t number_size) {
  text += ',';
  if (std::isnan(number)) {
    text += "NaN";
  } else if (std::isinf(number)) {
    text += number > 0 ? "Inf" : "-Inf";
  } else if (number_size == sizeof(float)) {
    fmt::format_to(std::back_inserter(text), "{}", static_cast<float>(number));
  } else {
    fmt::format_to(std::back_inserter(text), "{}", number);
  }
}

/// A line for each row: its chain, its iteration, and what append_fields(text, row) adds.
template <class AppendFields>
void write_rows_csv(const std::filesystem::path& path, const Draws& draws,
                    const std::string& columns, AppendFields append_fields) {
  AtomicFile file(path);
  std::string text = fmt::format(".chain,.iteration{}\n", columns);
  draws.visit(true, [&](int chain, std::int64_t draw, std::string_view rows) {
    for (; !rows.empty(); rows.remove_prefix(draws.row_size())) {
      ++draw;
      fmt::format_to(std::back_inserter(text), "{},{}", chain + 1, draw);
      append_fields(text, rows.substr(0, draws.row_size()));
      text += '\n';
      if (text.size() > kTextPerWrite) {
        file.append(text);
        text.clear();
      }
    }
  });
  file.append(text);
  file.commit();
}

/// A name that is taken, or means something else to R's posterior, gains underscores.
std::vector<std::string> column_names(const std::vector<std::string>& names) {
  std::set<std::string> taken = {".chain", ".iteration", ".draw", ".log_weight"};
  const std::set<std::string> given(names.begin(), names.end());
  std::vector<std::string> columns;
  for (const std::string& name : names) {
    std::string column = as_spreadsheet_text(name);
    while (taken.contains(column) || (column != name && given.contains(column))) {
      column += '_';
    }
    taken.insert(column);
    columns.push_back(column);
  }
  return columns;
}

}  // namespace

void write_draws_npy(const std::filesystem::path& path, const Draws& draws, Part part) {
  std::vector<std::int64_t> shape = {draws.chains(), draws.count()};
  if (part == Part::kValues) {
    shape.push_back(draws.place_of(part).count);
  }
  const std::size_t number_size = npy_number_size(draws, part);
  const std::string header =
      npy_header(part == Part::kDiverged ? "|b1" : fmt::format("<f{}", number_size), shape);
  const auto row_bytes = static_cast<std::int64_t>(number_size) * draws.place_of(part).count;

  AtomicFile file(path);
  file.write_at(0, header);
  draws.visit(false, [&](int chain, std::int64_t first_draw, std::string_view rows) {
    file.write_at(std::ssize(header) + (chain * draws.count() + first_draw) * row_bytes,
                  npy_bytes(rows, draws, part));
  });
  file.commit();
}

void write_draws_csv(const std::filesystem::path& path, const Draws& draws,
                     const std::vector<std::string>& names) {
  std::string columns;
  for (const std::string& name : column_names(names)) {
    columns += ',' + csv_field(name);
  }
  columns += draws.has(Part::kWeight) ? ",.log_weight" : "";
  write_rows_csv(path, draws, columns, [&](std::string& text, std::string_view row) {
    for (const double value : numbers_of(row, draws, Part::kValues)) {
      append_field(text, value, draws.number_size());
    }
    for (const double weight : numbers_of(row, draws, Part::kWeight)) {
      append_field(text, std::log(weight), draws.number_size());
    }
  });
}

void write_statistics_csv(const std::filesystem::path& path, const Draws& draws) {
  write_rows_csv(path, draws, ",lp__,divergent__", [&](std::string& text, std::string_view row) {
    for (const Part part : {Part::kLogDensity, Part::kDiverged}) {
      append_field(text, numbers_of(row, draws, part).front(), sizeof(double));
    }
  });
}

void copy_draws(const Draws& draws, Summary& summary) {
  draws.visit(true, [&](int /*chain*/, std::int64_t /*first_draw*/, std::string_view rows) {
    const auto append = [&](auto& all, Part part) {
      const std::vector<double> numbers = numbers_of(rows, draws, part);
      all.insert(all.end(), numbers.begin(), numbers.end());
    };
    append(summary.draws, Part::kValues);
    append(summary.weights, Part::kWeight);
    append(summary.log_densities, Part::kLogDensity);
    append(summary.diverged, Part::kDiverged);
  });
}

}  // namespace mchmc::detail
