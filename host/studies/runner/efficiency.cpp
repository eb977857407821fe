#include "host/studies/runner/efficiency.hpp"

#include <functional>

#include "host/run/planned_start.hpp"
#include "host/studies/runner/follower.hpp"
#include "host/studies/runner/subjects.hpp"
#include "host/tuning/warm_up.hpp"

namespace mchmc::detail {
namespace {

struct Protocol {
  int seeds;
  int fresh_seeds;
  int most_grids;
  int step_reach;  // cells on each side of a grid's centre
  int length_reach;
};

Protocol protocol_of(const StudyRequest& request) {
  return request.quick ? Protocol{2, 4, 1, 1, 1} : Protocol{10, 40, 3, 3, 2};
}

constexpr double kStepRatio = 1.25;
constexpr double kLengthRatio = 1.7;
/// The tuning's ε is cautious by design, so the best one is looked for a little above it.
constexpr double kFirstCentre = 1.2;
/// Streams of random numbers: 0 is the pilot's, and the grids' follow.
constexpr int kFreshStream = 10;
constexpr int kFirstSeedStream = 100;

/// What some settings gave, a setting a column and a seed a row.
struct Heat {
  Eigen::ArrayXXd ess;
  Eigen::ArrayXXd last_errors;

  /// Where nothing crossed, the setting that came nearest.
  Eigen::Index best() const {
    Eigen::Index best = 0;
    if (ess.colwise().mean().maxCoeff(&best) == 0) {
      last_errors.isFinite().select(last_errors, HUGE_VAL).log().colwise().mean().minCoeff(&best);
    }
    return best;
  }
};

using RunHeat = std::function<Heat(const std::vector<Setting>&, int seeds, int stream)>;

Efficiency search(const Protocol& protocol, Setting centre, const RunHeat& run_heat) {
  Efficiency best;
  centre.step_size *= kFirstCentre;
  for (int grid = 1; grid <= protocol.most_grids; ++grid) {
    std::vector<Setting> cells;
    std::vector<bool> is_edge;
    for (int i = -protocol.step_reach; i <= protocol.step_reach; ++i) {
      for (int j = -protocol.length_reach; j <= protocol.length_reach; ++j) {
        cells.push_back({centre.step_size * std::pow(kStepRatio, i),
                         centre.length * std::pow(kLengthRatio, j)});
        is_edge.push_back(std::abs(i) == protocol.step_reach ||
                          (j != 0 && std::abs(j) == protocol.length_reach));
      }
    }
    const Heat heat = run_heat(cells, protocol.seeds, grid);
    const Eigen::Index cell = heat.best();
    if (grid > 1 && heat.ess.col(cell).mean() <= best.ess.mean()) {
      best.is_on_edge = false;
      break;
    }
    best.ess = heat.ess.col(cell);
    best.setting = centre = cells[cell];
    best.is_on_edge = is_edge[cell] && best.ess.mean() > 0;
    if (!best.is_on_edge) {
      break;
    }
  }
  best.fresh = run_heat({best.setting}, protocol.fresh_seeds, kFreshStream).ess;
  return best;
}

Efficiency split_by_seeds(const Protocol& protocol, const Eigen::ArrayXd& ess,
                          std::int64_t budget) {
  return {
      .ess = ess.head(protocol.seeds), .fresh = ess.tail(protocol.fresh_seeds), .budget = budget};
}

}  // namespace

Efficiency grid_tuned(const StudyRequest& request, const Plan& plan, std::int64_t budget) {
  const Pilot pilot = run_pilot(plan, kPilotChains, 0, request.listener);
  const RunHeat run_heat = [&](const std::vector<Setting>& cells, int seeds, int stream) {
    Grid grid(plan, cells, seeds, stream, request.listener);
    Follower follower(grid.ensemble(), plan, Grid::unit_dynamics(pilot.dynamics));
    const Eigen::ArrayXd nothing = Eigen::ArrayXd::Zero(grid.ensemble().chains());
    const Eigen::ArrayXd ess = race(follower, nothing, budget, cells.size() > 1 ? seeds : 0);
    return Heat{ess.reshaped(seeds, cells.size()), follower.errors().reshaped(seeds, cells.size())};
  };
  Protocol protocol = protocol_of(request);
  if (plan.sampler.tuning.dynamics.sampler == Sampler::kEsh) {
    protocol.length_reach = 0;
  }
  Efficiency efficiency = search(protocol, pilot.setting(), run_heat);
  efficiency.budget = budget;
  return efficiency;
}

Efficiency grid_tuned_pools(const StudyRequest& request, const Plan& plan, std::int64_t budget) {
  const Pilot pilot = run_pilot(plan, kPilotChains, 0, request.listener);
  const double each = static_cast<double>(budget) / kPoolChains;
  const RunHeat run_heat = [&](const std::vector<Setting>& cells, int seeds, int stream) {
    Heat heat = {Eigen::ArrayXXd::Zero(seeds, std::ssize(cells)),
                 Eigen::ArrayXXd(seeds, cells.size())};
    for (int pool = 0; pool < heat.ess.size(); ++pool) {
      Grid grid(plan, {cells[pool / seeds]}, kPoolChains, kFirstSeedStream * stream + pool,
                request.listener);
      Follower follower(grid.ensemble(), plan, Grid::unit_dynamics(pilot.dynamics));
      while (heat.ess(pool) == 0 && static_cast<double>(follower.gradients()) < each) {
        follower.advance_to(std::min(follower.next_look(), each));
        heat.last_errors(pool) = follower.pooled_error();
        if (heat.last_errors(pool) < follower.mark()) {
          heat.ess(pool) =
              kSamplesAtTheMark / kPoolChains / static_cast<double>(follower.gradients());
        }
      }
    }
    return heat;
  };
  Protocol protocol = protocol_of(request);
  protocol.length_reach = 0;
  Efficiency efficiency = search(protocol, pilot.setting(), run_heat);
  efficiency.budget = budget;
  return efficiency;
}

Efficiency self_tuned(const StudyRequest& request, const Plan& plan, std::int64_t budget,
                      TuningCost cost) {
  const Protocol protocol = protocol_of(request);
  const int seeds = protocol.seeds + protocol.fresh_seeds;
  std::vector<Setting> settings;
  Eigen::ArrayXXd starts(plan.definition().dimension, seeds);
  Eigen::ArrayXd spent(seeds);
  Dynamics dynamics;
  for (int seed = 0; seed < seeds; ++seed) {
    const Pilot pilot = run_pilot(plan, 1, kFirstSeedStream + seed, request.listener);
    settings.push_back(pilot.setting());
    starts.col(seed) = pilot.positions;
    spent[seed] = cost == TuningCost::kCounted ? static_cast<double>(pilot.gradients) : 0;
    dynamics = pilot.dynamics;
  }

  // Tuning that is free is not a free burn-in too.
  Grid grid(plan, settings, 1, kFreshStream, request.listener,
            cost == TuningCost::kCounted ? starts : Eigen::ArrayXXd());
  Follower follower(grid.ensemble(), plan, Grid::unit_dynamics(dynamics));
  Efficiency efficiency = split_by_seeds(protocol, race(follower, spent, budget), budget);
  const auto both = Eigen::Array2Xd::Map(&settings[0].step_size, 2, seeds);
  efficiency.setting = {quartiles_of(both.row(0))[1], quartiles_of(both.row(1))[1]};
  efficiency.tuning_gradients = spent.mean();
  return efficiency;
}

Efficiency tuned_by_default(const StudyRequest& request, Job job, std::int64_t budget) {
  const Protocol protocol = protocol_of(request);
  job.chains = protocol.seeds + protocol.fresh_seeds;
  job.precision = "float";
  job.warmup = request.quick ? std::optional(kQuickWarmUp) : std::nullopt;
  const Plan plan = plan_with_truth(job);
  Ensemble ensemble(plan.target(), plan.ensemble_options());
  const Phase phase(ensemble, plan.target_name(), std::nullopt, request.listener);
  start_as_planned(ensemble, plan);
  const Dynamics dynamics = warm_up(ensemble, plan.sampler.tuning).dynamics;

  const auto spent = static_cast<double>(ensemble.gradients());
  Follower follower(ensemble, plan, dynamics);
  const Eigen::ArrayXd ess =
      race(follower, Eigen::ArrayXd::Constant(ensemble.chains(), spent), budget);
  Efficiency efficiency = split_by_seeds(protocol, ess, budget);
  efficiency.setting = {dynamics.step_size, dynamics.decoherence_length};
  efficiency.tuning_gradients = spent;
  return efficiency;
}

}  // namespace mchmc::detail
