#include "host/report/unwatched.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "targets/data.hpp"
#include "targets/entry_names.hpp"

namespace mchmc::detail {
namespace {

const UnwatchedVariable& unwatched_named(const Summary& summary, const std::string& name) {
  return *std::ranges::find(summary.unwatched, name, &UnwatchedVariable::name);
}

double unwatched_figure(const std::string& column, double mean, double sd, bool is_generated) {
  if (column == "mean") {
    return mean;
  }
  if (column == "sd") {
    return sd;
  }
  if (column == "second_moment") {
    return mean * mean + sd * sd;
  }
  if (column == kGeneratedColumn) {
    return is_generated ? 1 : 0;
  }
  return NAN;
}

}  // namespace

std::vector<int> places_of_parameters(const Summary& summary) {
  const EntryNames names = EntryNames::of(summary.variables);
  std::vector<int> places;
  auto next = summary.parameters.begin();
  for (const EntryNames::Block& block : names.blocks) {
    const auto may_be_in_block = [&] {
      return next != summary.parameters.end() && next->name.starts_with(block.variable.name);
    };
    for (int place = block.first; place < block.end && may_be_in_block(); ++place) {
      if (summary.unwatched.empty() || next->name == names[place]) {
        places.push_back(place);
        ++next;
      }
    }
  }
  return places;
}

FigureTable rows_at(const std::vector<int>& places, const FigureTable& of_parameters,
                    const Summary& summary) {
  const EntryNames names = EntryNames::of(summary.variables);
  const std::vector<int> watched = places_of_parameters(summary);
  FigureTable table = {names.at(places), {}};
  for (const FigureColumn& whole : of_parameters.columns) {
    FigureColumn column = {whole.name, whole.table_format, {}};
    for (const int place : places) {
      const auto found = std::ranges::lower_bound(watched, place);
      if (found != watched.end() && *found == place) {
        column.figures.push_back(whole.figures[found - watched.begin()]);
        continue;
      }
      const EntryNames::Block& block = names.block_of(place);
      const UnwatchedVariable& variable = unwatched_named(summary, block.variable.name);
      const int entry = place - block.first;
      column.figures.push_back(unwatched_figure(whole.name, variable.means[entry],
                                                variable.sds[entry], block.variable.is_generated));
    }
    table.columns.push_back(std::move(column));
  }
  return table;
}

std::string account_of_unwatched(const Summary& summary) {
  if (summary.unwatched.empty()) {
    return "";
  }
  std::vector<std::string> names;
  names.reserve(summary.unwatched.size());
  for (const UnwatchedVariable& variable : summary.unwatched) {
    names.push_back(variable.name);
  }
  const std::size_t count = EntryNames::of(summary.variables).size() - summary.parameters.size();
  return fmt::format(
      "not watched: {} value{} of {}; --json or `mchmc summary DIR --only NAMES` gives means and "
      "sds\n",
      count, count == 1 ? "" : "s", some_of(names));
}

}  // namespace mchmc::detail
