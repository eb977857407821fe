#include "host/job/choose_watched.hpp"

#include <fmt/format.h>

#include <algorithm>

#include <mchmc/errors.hpp>
#include "host/ensemble/ensemble.hpp"
#include "host/job/selection.hpp"

namespace mchmc::detail {
namespace {

/// Nobody reads so many error bars.
constexpr std::size_t kValuesOfAField = 4000;

std::vector<int> generated_with_figures(const TargetDefinition& target) {
  std::vector<int> places;
  for (const EntryNames::Block& block : EntryNames::of(target.generated.variables).blocks) {
    if (std::ranges::count(target.without_figures, block.variable.name) == 0) {
      std::ranges::copy(numbers_from(block.first, block.end - block.first),
                        std::back_inserter(places));
    }
  }
  return places;
}

}  // namespace

Watched choose_watched(const Job& job, const TargetDefinition& target) {
  const auto reported = static_cast<int>(target.names.size());
  if (!job.watch) {
    return {numbers_from(0, reported), generated_with_figures(target)};
  }
  Watched watched;
  for (const int value :
       select_values(split_names(*job.watch), names_with_generated(target), "Job::watch")) {
    if (value < reported) {
      watched.reported.push_back(value);
    } else {
      watched.generated.push_back(value - reported);
    }
  }
  if (watched.reported.empty()) {
    throw InputError(
        "Job::watch names only generated values, which are computed after the run and cannot "
        "decide when it stops; name a parameter too, or use m.report() in place of m.generate(), "
        "or in Stan a transformed parameter");
  }
  return watched;
}

std::vector<std::string> notes_on_watched(const Job& job, const TargetDefinition& target,
                                          const Watched& watched) {
  if (!job.watch && target.names.size() >= kValuesOfAField) {
    return {fmt::format(
        "the run waits for each of {} values to be accurate; if only a few matter, naming them "
        "with Job::watch saves time and memory",
        target.names.size())};
  }
  if (job.watch && !watched.generated.empty()) {
    return {
        "these watched values are generated, so they get error bars and quantiles, but the "
        "run does not wait for them: " +
        some_of(EntryNames::of(target.generated.variables).at(watched.generated))};
  }
  return {};
}

}  // namespace mchmc::detail
