#pragma once

// The paper's ESS, under each way of choosing ε and L.

#include "host/studies/runner/grid.hpp"
#include "host/studies/runner/numbers.hpp"

namespace mchmc::detail {

/// Of each seed. One that does not cross within the budget has 0.
struct Efficiency {
  Eigen::ArrayXd ess;    // on the paper's 10 seeds, on which a grid's best cell is chosen
  Eigen::ArrayXd fresh;  // on 40 others
  std::int64_t budget = 0;
  Setting setting = {NAN, NAN};  // the best cell, or the median of the tuned ones
  bool is_on_edge = false;       // of the last grid, so that a better cell may lie beyond it
  double tuning_gradients = 0;   // a chain, on average, where they are counted
};

inline constexpr int kPoolChains = 500;

/// Single chains from the target's starts, at the best cell of a grid around a pilot's setting.
/// While that cell is on the edge, the grid moves there.
Efficiency grid_tuned(const StudyRequest& request, const Plan& plan, std::int64_t budget);

/// The same for pools of kPoolChains chains. Budget and cost are of all a pool's chains together.
Efficiency grid_tuned_pools(const StudyRequest& request, const Plan& plan, std::int64_t budget);

enum class TuningCost { kFree, kCounted };

/// Each seed is one chain that tunes itself as the paper does, and then goes on.
Efficiency self_tuned(const StudyRequest& request, const Plan& plan, std::int64_t budget,
                      TuningCost cost);

/// The seeds are the chains of one default run, and each pays for its own warm-up steps.
Efficiency tuned_by_default(const StudyRequest& request, Job job, std::int64_t budget);

}  // namespace mchmc::detail
