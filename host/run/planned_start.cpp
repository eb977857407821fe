#include "host/run/planned_start.hpp"

#include <fmt/format.h>

#include <mchmc/errors.hpp>
#include "host/ensemble/start.hpp"
#include "host/ensemble/statistics.hpp"
#include "host/job/named_values.hpp"

namespace mchmc::detail {
namespace {

/// The chains' present points, with the given values put in. A bound may depend on a parameter that
/// starts at random, so a value may be outside its support for some chains only. Their points
/// become NaN. If all do, `fault` is the first of their errors.
NumberTable with_given_values(Ensemble& ensemble, const Target& target, const NumberTable& values,
                              std::string& fault) {
  const int dimension = ensemble.target_dimension();
  NumberTable points = {
      {},
      ensemble.chains(),
      dimension,
      ensemble.read({ensemble.layout().position.first, dimension}, ensemble.chains())};
  bool has_any_point = false;
  fault.clear();
  for (int chain = 0; chain < points.rows; ++chain) {
    const auto x = std::span(points.values).subspan(std::int64_t{chain} * dimension, dimension);
    try {
      unconstrain_row(values, chain % values.rows, target, x);
      has_any_point = true;
    } catch (const InputError& error) {
      fault = fault.empty() ? error.what() : fault;
      std::ranges::fill(x, NAN);
    }
  }
  if (has_any_point) {
    fault.clear();
  }
  return points;
}

/// Draws the parameters that have no value, ever more widely, until most chains are finite. The
/// others then join those.
void start_partly_at_random(Ensemble& ensemble, const Target& target, const Starts& starts) {
  constexpr int kMostAttempts = 24;
  constexpr double kGrowthOfSpread = 1.25;
  start_at_random(ensemble);
  std::string fault;
  for (int attempt = 1; attempt <= kMostAttempts; ++attempt) {
    start_at(ensemble, with_given_values(ensemble, target, starts.table, fault));
    const int placed = count_chains(ensemble, {.row = kLogDensity});
    if (2 * placed > ensemble.chains() || (placed > 0 && attempt == kMostAttempts)) {
      relocate_those_below(ensemble, kLogDensity, -HUGE_VAL);
      return;
    }
    ensemble.backend().apply(Start{attempt, 0, std::pow(kGrowthOfSpread, attempt)});
  }
  if (!fault.empty()) {
    throw InputError(
        fmt::format("{}: {}; if that bound depends on other parameters, give them values too",
                    starts.source, fault));
  }
}

/// Returns the first chain that is not finite at its start, if any.
std::optional<int> place_chains(Ensemble& ensemble, const Plan& plan) {
  const std::optional<Starts>& starts = plan.inputs->starts;
  if (!starts) {
    start_at_random(ensemble);
  } else if (starts->is_partial) {
    start_partly_at_random(ensemble, plan.target(), *starts);
  } else if (starts->is_from_run) {
    start_where(ensemble, starts->table);
  } else {
    start_at(ensemble, starts->table);
  }
  return first_chain_not_finite(ensemble);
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
