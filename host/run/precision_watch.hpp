#pragma once

// Decides when a run in float is compared with double, and whether float is then good enough. One
// such comparison is a look.

#include "host/diagnostics/rounding_gauge.hpp"
#include "host/job/plan.hpp"
#include "host/tuning/warm_up.hpp"

namespace mchmc::detail {

class PrecisionWatch {
 public:
  /// The plan and the ensemble must outlive it.
  PrecisionWatch(const Plan& plan, Ensemble& ensemble);

  /// Only a run in float can be compared, and only if its density has a form in double.
  static bool applies_to(const Plan& plan);

  /// Call it when the warm-up has been made, and after each of its pieces. It looks at the start,
  /// at the end of each stage, and ever more rarely between, which catches a stall. A harmful error
  /// is noted in the warm-up.
  void follow(WarmUp& warm_up);

  /// The harmful error at the points where sampling has left the chains, if any.
  std::optional<double> error_after_sampling(const Dynamics& dynamics);

  void archive(Archive& archive);

 private:
  void plan_next_look(double gradients);

  /// The error that may be holding some chain where it is, if there is a sign of one.
  std::optional<double> look_for_a_trap(const Tuned& tuned);

  /// Takes a look, and returns an error that exceeds `allowance` times what is harmless, if any.
  std::optional<double> look_for_harm(const Dynamics& dynamics, bool is_at_mass, double allowance);

  const Plan& plan_;
  Ensemble& ensemble_;
  RoundingGauge gauge_;
  std::optional<WarmUp::Stage> stage_;  // at the last look
  std::size_t milestones_ = 0;
  double next_look_ = 0;  // in gradients a chain
};

}  // namespace mchmc::detail
