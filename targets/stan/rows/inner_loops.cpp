// The members of RowLoop for loops. One within another is taken a round at a time for all rows, or
// its rounds become rows too.

#include <algorithm>
#include <numeric>
#include <utility>

#include "targets/stan/rows/row_loop.hpp"

namespace mchmc::detail::stan {
namespace {

/// So few rounds are always taken in turns, which spares the rows a table of indices.
constexpr int kFewRounds = 4;
/// Each turn adds a copy of the body to the graph.
constexpr int kMostTurns = 256;
/// A few rounds with long inner loops are better run one by one, each with its own rows. Then what
/// a round has once stays in a register, and needs no table of indices.
constexpr int kMostRoundsAroundLongLoops = 32;
constexpr int kLeastRoundsOfALongLoop = 64;
/// The times of two rows must differ by many roundings of a double.
constexpr double kShortestSpan = 1e-14;
/// A row takes some 100 bytes while its loop runs.
constexpr std::int64_t kMostRows = 20'000'000;

/// Whether a round may read what an earlier one has written.
bool may_carry_values(const Uses& uses) {
  return std::ranges::any_of(uses.assigned, [&](int slot) {
    return uses.read.contains(slot) && !uses.declared.contains(slot);
  });
}

}  // namespace

void RowLoop::run_for(const Statement& loop) {
  const Quantity firsts = evaluate(loop.expressions[0]);
  const std::vector<double> from = in_rows(firsts, active_.size()).numbers();
  const std::vector<double> to = in_rows(evaluate(loop.expressions[1]), active_.size()).numbers();
  std::vector<int> counts(active_.size());
  for (std::size_t i = 0; i < counts.size(); ++i) {
    if (from[i] == kUnassignedInt || to[i] == kUnassignedInt || to[i] - from[i] > kMostRows) {
      throw NotByRows();
    }
    counts[i] = static_cast<int>(std::max(0.0, to[i] - from[i] + 1));
  }
  const Uses uses = uses_in(loop.body.front());
  const bool fills_a_local = std::ranges::any_of(uses.assigned, [&](int slot) {
    return frame_->variables.contains(slot) && frame_->variables.at(slot).level > 0;
  });
  const int most = std::ranges::max(counts);
  const bool is_short = most <= std::min(kMostTurns, static_cast<int>(active_.size()));
  if (level_size() <= kMostRoundsAroundLongLoops &&
      std::ranges::min(counts) >= kLeastRoundsOfALongLoop) {
    throw NotByRows();
  }
  if (most <= kFewRounds || (is_short && (fills_a_local || may_carry_values(uses)))) {
    run_in_turns(loop, firsts, counts);
  } else {
    run_as_rows(loop, firsts, counts);
  }
}

void RowLoop::run_round(const Statement& loop) {
  const Rows of_outer_loop = std::exchange(frame_->continued, {});
  run(loop.body.front());
  std::ranges::copy(std::exchange(frame_->continued, of_outer_loop), std::back_inserter(active_));
  std::ranges::sort(active_);
}

void RowLoop::run_in_turns(const Statement& loop, const Quantity& firsts,
                           const std::vector<int>& counts) {
  if (reads_any_of(loop.expressions[1], uses_in(loop).assigned)) {
    throw NotByRows();
  }
  const Rows all = active_;
  const std::vector<double> from = in_rows(firsts, all.size()).numbers();
  for (int turn = 0; turn < std::ranges::max(counts); ++turn) {
    active_.clear();
    std::vector<double> values;
    for (std::size_t i = 0; i < all.size(); ++i) {
      if (turn < counts[i]) {
        active_.push_back(all[i]);
        values.push_back(from[i] + turn);
      }
    }
    if (firsts.shape().empty()) {
      frame_->variables.erase(loop.slot);
      evaluator_.variables()[loop.slot] = values.front();
    } else {
      bind(loop.slot, Value(std::move(values)));
    }
    const std::size_t before = active_.size();
    run_round(loop);
    if (active_.size() != before) {
      throw NotByRows();  // Some have returned.
    }
  }
  active_ = all;
}

// The new rows share the first half of the time that their parent has left.
void RowLoop::run_as_rows(const Statement& loop, const Quantity& firsts,
                          const std::vector<int>& counts) {
  Level& outer = levels_.back();
  outer.span /= 2;
  Level inner = {{}, {}, outer.span / (std::ranges::max(counts) + 1)};
  if (inner.span < kShortestSpan || std::reduce(counts.begin(), counts.end(), 0LL) > kMostRows ||
      reads_any_of(loop.expressions[1], uses_in(loop).assigned)) {
    throw NotByRows();
  }
  const std::vector<double> from = in_rows(firsts, active_.size()).numbers();
  std::vector<double> values;
  for (std::size_t i = 0; i < active_.size(); ++i) {
    for (int round = 0; round < counts[i]; ++round) {
      inner.parents.push_back(active_[i]);
      inner.times.push_back(outer.times[active_[i]] + (round + 1) * inner.span);
      values.push_back(from[i] + round);
    }
    outer.times[active_[i]] += outer.span + inner.span / 2;
  }
  outer.span /= 2;

  Rows rows(values.size());
  std::iota(rows.begin(), rows.end(), 0);
  const Rows of_outer_level = std::exchange(active_, std::move(rows));
  levels_.push_back(std::move(inner));
  bind(loop.slot, Value(std::move(values)));
  run_round(loop);
  leave_level();
  active_ = of_outer_level;
}

/// A temporary from outside is left with the value of the last row, which no row may read.
void RowLoop::leave_level() {
  std::erase_if(frame_->variables, [&](const auto& entry) {
    const auto& [slot, variable] = entry;
    const bool ends = variable.level == std::ssize(levels_) - 1;
    if (ends && frame_ == &outermost_ && last_values_.contains(slot)) {
      last_values_[slot] = variable.entries().block(level_size() - 1);
    }
    return ends;
  });
  levels_.pop_back();
}

}  // namespace mchmc::detail::stan
