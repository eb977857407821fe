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

std::string part_of(std::string_view rows, const Draws& draws, DrawsPart part) {
  const std::size_t values = draws.values_per_row() * draws.number_size();
  std::string bytes;
  for (; !rows.empty(); rows.remove_prefix(draws.row_size())) {
    bytes += part == DrawsPart::kValues ? rows.substr(0, values)
                                        : rows.substr(values, draws.row_size() - values);
  }
  return bytes;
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

void write_draws_npy(const std::filesystem::path& path, const Draws& draws, DrawsPart part) {
  std::vector<std::int64_t> shape = {draws.chains(), draws.count()};
  auto row_bytes = static_cast<std::int64_t>(draws.number_size());
  if (part == DrawsPart::kValues) {
    row_bytes *= shape.emplace_back(draws.values_per_row());
  }
  const std::string header = npy_header(fmt::format("<f{}", draws.number_size()), shape);
  AtomicFile file(path);
  file.write_at(0, header);
  draws.visit(false, [&](int chain, std::int64_t first_draw, std::string_view rows) {
    file.write_at(std::ssize(header) + (chain * draws.count() + first_draw) * row_bytes,
                  part_of(rows, draws, part));
  });
  file.commit();
}

void write_draws_csv(const std::filesystem::path& path, const Draws& draws,
                     const std::vector<std::string>& names) {
  std::string text = ".chain,.iteration";
  for (const std::string& name : column_names(names)) {
    text += ',' + csv_field(name);
  }
  text += draws.are_weighted() ? ",.log_weight\n" : "\n";

  AtomicFile file(path);
  const auto end = std::back_inserter(text);
  draws.visit(true, [&](int chain, std::int64_t draw, std::string_view rows) {
    for (; !rows.empty(); rows.remove_prefix(draws.row_size())) {
      std::vector<double> numbers = decoded(rows.substr(0, draws.row_size()), draws.number_size());
      if (draws.are_weighted()) {
        numbers.back() = std::log(numbers.back());
      }
      fmt::format_to(end, "{},{}", chain + 1, ++draw);
      for (const double number : numbers) {
        if (!std::isfinite(number)) {
          text += std::isnan(number) ? ",NaN" : number > 0 ? ",Inf" : ",-Inf";
        } else if (draws.number_size() == sizeof(float)) {
          fmt::format_to(end, ",{}", static_cast<float>(number));
        } else {
          fmt::format_to(end, ",{}", number);
        }
      }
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

void copy_draws(const Draws& draws, Summary& summary) {
  draws.visit(true, [&](int /*chain*/, std::int64_t /*first_draw*/, std::string_view rows) {
    for (const DrawsPart part : {DrawsPart::kValues, DrawsPart::kWeights}) {
      const std::vector<double> numbers = decoded(part_of(rows, draws, part), draws.number_size());
      std::vector<double>& all = part == DrawsPart::kValues ? summary.draws : summary.weights;
      all.insert(all.end(), numbers.begin(), numbers.end());
    }
  });
}

}  // namespace mchmc::detail
