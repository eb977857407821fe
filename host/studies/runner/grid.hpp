#pragma once

// One ensemble whose chains differ in ε and L.

#include <optional>
#include <string>

#include "host/job/plan.hpp"
#include "host/run/phase.hpp"
#include "host/studies/study.hpp"

namespace mchmc::detail {

/// The options that make up one row of a table.
struct Method {
  std::string sampler = "mclmc";
  std::string integrator = "leapfrog";
  std::optional<std::string> hamiltonian = {};
};

/// Steps, under --quick.
inline constexpr int kQuickWarmUp = 200;

/// With the paper's tuning, in float unless the job says otherwise.
Plan plan_of(Job job, const Method& method, bool quick);

struct Setting {
  double step_size;
  double length;
};

/// What the paper's tuning finds for a few chains, and where it leaves them.
struct Pilot {
  Dynamics dynamics;
  Eigen::ArrayXXd positions;  // a chain a column
  std::int64_t gradients;     // a chain

  Setting setting() const { return {dynamics.step_size, dynamics.decoherence_length}; }
};

inline constexpr int kPilotChains = 32;

/// `stream` tells apart the random numbers of the ensembles that one seed makes.
Pilot run_pilot(const Plan& plan, int chains, int stream, const ProgressListener& listener);

/// `seeds` chains for each setting, one setting after another.
class Grid {
 public:
  /// The chains begin at the target's own starts, or in turn at the columns of `starts`.
  Grid(const Plan& plan, const std::vector<Setting>& settings, int seeds, int stream,
       const ProgressListener& listener, const Eigen::ArrayXXd& starts = {});

  Ensemble& ensemble() { return ensemble_; }

  /// The dynamics to advance it by: the same as `others`, but for ε and L.
  static Dynamics unit_dynamics(Dynamics others);

 private:
  std::string label_;
  Ensemble ensemble_;
  Phase phase_;
};

}  // namespace mchmc::detail
