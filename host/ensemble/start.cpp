#include "mchmc/host/ensemble/start.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "mchmc/errors.hpp"
#include "mchmc/host/ensemble/statistics.hpp"

namespace mchmc::detail {
namespace {

constexpr Filter kFiniteDensity = {.row = kLogDensity};

}  // namespace

bool start_at_random(Ensemble& ensemble) {
  int placed = 0;
  for (int attempt = 0; attempt < kStartAttempts && placed < ensemble.chains(); ++attempt) {
    ensemble.backend().apply(Start{attempt});
    ensemble.evaluate();
    placed = count_chains(ensemble, kFiniteDensity);
  }
  replace_outsiders(ensemble, kFiniteDensity);
  return placed > 0;
}

std::optional<int> start_at(Ensemble& ensemble, const NumberTable& positions) {
  if (positions.columns != ensemble.target_dimension()) {
    throw InputError(fmt::format("--init has {} columns, but the target has {} coordinates",
                                 positions.columns, ensemble.target_dimension()));
  }
  if (positions.rows != 1 && positions.rows != ensemble.chains()) {
    throw InputError(fmt::format("--init has {} rows for {} chains; give a row a chain, or one row",
                                 positions.rows, ensemble.chains()));
  }
  std::vector<double> values;
  for (int copy = 0; copy < ensemble.chains() / positions.rows; ++copy) {
    values.insert(values.end(), positions.values.begin(), positions.values.end());
  }
  ensemble.backend().apply(Start{});
  ensemble.backend().write({ensemble.layout().position.first, positions.columns}, values);
  ensemble.evaluate();
  return first_chain_not_finite(ensemble);
}

std::optional<int> first_chain_not_finite(Ensemble& ensemble) {
  if (count_chains(ensemble, kFiniteDensity) == ensemble.chains()) {
    return std::nullopt;
  }
  const std::vector<double> levels = ensemble.read({kLogDensity, 1}, ensemble.chains());
  return std::find_if_not(levels.begin(), levels.end(), is_finite<double>) - levels.begin();
}

void replace_outsiders(Ensemble& ensemble, const Filter& kept) {
  const int count = count_chains(ensemble, kept);
  if (count == 0 || count == ensemble.chains()) {
    return;
  }
  const std::vector<double> tested = ensemble.read({kept.row, 1}, ensemble.chains());
  std::vector<int> insiders;
  std::vector<int> outsiders;
  for (int chain = 0; chain < ensemble.chains(); ++chain) {
    (kept.keeps(tested[chain]) ? insiders : outsiders).push_back(chain);
  }

  const Rows rows = ensemble.layout().position;
  std::vector<double> positions = ensemble.read(rows, ensemble.chains());
  const auto position_of = [&](int chain) {
    return positions.begin() + std::ptrdiff_t{chain} * rows.count;
  };
  for (std::size_t i = 0; i < outsiders.size(); ++i) {
    std::copy_n(position_of(insiders[i % insiders.size()]), rows.count, position_of(outsiders[i]));
  }
  ensemble.backend().write(rows, positions);
  ensemble.evaluate();
}

}  // namespace mchmc::detail
