#pragma once

#include "host/diagnostics/recorder.hpp"
#include "host/tuning/controls.hpp"

namespace mchmc::detail {

inline constexpr int kLegsPerWindow = 4;

/// A run of steps within settling, recorded as sampling would be. It is cut into equal legs, and ε
/// is corrected after each. Within a leg, the phase space gets one or more snapshots of the chains.
class Window {
 public:
  /// It never goes past the ensemble's step `last_step`.
  Window(Tuner& tuner, PhaseSpace& space, StepSizeControl& control, std::int64_t last_step);

  /// If it `averages`, leg n makes 1/√n of its correction to ε, and else all of it.
  void open(std::int64_t steps, bool averages);

  bool is_open() const { return leg_ <= kLegsPerWindow; }

  /// Takes at most one launch of steps.
  void proceed();

  /// The estimates of a window that has closed. It also tells the tuner how long an effective
  /// sample takes.
  Estimates conclude();

  const Tallies& tallies() const { return tallies_; }

  /// Of ln p over the snapshots. It is measured only where some values are not watched.
  const PooledSpread& log_density() const { return log_density_; }

  void archive(Archive& archive);

 private:
  std::int64_t leg_end() const { return steps_ * leg_ / kLegsPerWindow; }
  void begin_next_leg();
  void end_leg();
  void plan_snapshot();

  Tuner& tuner_;
  Ensemble& ensemble_;
  PhaseSpace& space_;
  StepSizeControl& control_;
  std::int64_t last_step_;
  std::optional<Recorder> recorder_;
  Tallies tallies_;
  PooledSpread log_density_{{kLogDensity, 1}};
  std::int64_t steps_ = 0;
  bool averages_ = false;
  int leg_ = kLegsPerWindow + 1;    // counted from 1
  int snapshots_left_ = 0;          // in this leg
  std::int64_t next_snapshot_ = 0;  // in the window's steps
  bool is_cut_ = false;             // whether trajectories are single steps until then
};

}  // namespace mchmc::detail
