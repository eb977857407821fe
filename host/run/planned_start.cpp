#include "host/run/planned_start.hpp"

#include <fmt/format.h>

#include <mchmc/errors.hpp>
#include "host/ensemble/start.hpp"
#include "host/files/in_file.hpp"
#include "host/job/named_values.hpp"

namespace mchmc::detail {
namespace {

/// A point for each chain. The parameters that have no value keep a random start.
NumberTable completed_at_random(Ensemble& ensemble, const Target& target, const Starts& starts) {
  start_at_random(ensemble);
  const int dimension = ensemble.target_dimension();
  NumberTable points = {
      {},
      ensemble.chains(),
      dimension,
      ensemble.read({ensemble.layout().position.first, dimension}, ensemble.chains())};
  in_file(starts.source, [&] {
    for (int chain = 0; chain < points.rows; ++chain) {
      const auto x = std::span(points.values).subspan(std::int64_t{chain} * dimension, dimension);
      unconstrain_row(starts.table, chain % starts.table.rows, target, x);
    }
  });
  return points;
}

/// Returns the first chain that is not finite at its start, if any.
std::optional<int> place_chains(Ensemble& ensemble, const Plan& plan) {
  const std::optional<Starts>& starts = plan.inputs->starts;
  if (!starts) {
    start_at_random(ensemble);
    return first_chain_not_finite(ensemble);
  }
  const NumberTable points =
      starts->is_partial ? completed_at_random(ensemble, plan.target(), *starts) : starts->table;
  // Where the user has not chosen each point, a chain that is not finite may join another.
  if (starts->is_partial || starts->is_from_run) {
    start_where(ensemble, points);
    return first_chain_not_finite(ensemble);
  }
  return start_at(ensemble, points);
}

}  // namespace

bool try_start_as_planned(Ensemble& ensemble, const Plan& plan) {
  return !place_chains(ensemble, plan);
}

void start_as_planned(Ensemble& ensemble, const Plan& plan) {
  const std::optional<int> bad_chain = place_chains(ensemble, plan);
  if (!bad_chain) {
    return;
  }
  const std::vector<std::string>& clues = plan.definition().non_finite_data;
  if (const std::optional<Starts>& starts = plan.inputs->starts) {
    throw InputError(with_clues(
        fmt::format("{}: the density or its gradient is not finite at row {} of these starts",
                    starts->source, *bad_chain + 1),
        clues));
  }
  throw RunError(with_clues(
      "the density or its gradient was not finite at any random start, near or far; give a "
      "point where both are with --init (Job::init)",
      clues));
}

}  // namespace mchmc::detail
