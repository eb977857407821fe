#pragma once

#include "host/diagnostics/recorder.hpp"
#include "host/tuning/controls.hpp"

namespace mchmc::detail {

inline constexpr int kLegsPerWindow = 4;

/// One stretch of settling, recorded as sampling would be. ε changes after each of its legs, and a
/// leg has pieces, after each of which the phase space gets a snapshot.
class Window {
 public:
  /// No piece goes past the ensemble's step `last_step`.
  Window(Tuner& tuner, PhaseSpace& space, StepSizeControl& control, std::int64_t last_step);

  /// Where it `averages`, later legs correct ε less.
  void open(std::int64_t steps, bool averages);

  bool is_open() const { return leg_ <= kLegsPerWindow; }

  /// At most one launch.
  void proceed();

  /// Once it has closed. It also tells the tuner how long an effective sample takes.
  Estimates conclude();

  const Tallies& tallies() const { return tallies_; }

  void archive(Archive& archive);

 private:
  std::int64_t leg_end() const { return steps_ * leg_ / kLegsPerWindow; }
  void begin_next_leg();
  void plan_piece();

  Tuner& tuner_;
  Ensemble& ensemble_;
  PhaseSpace& space_;
  StepSizeControl& control_;
  std::int64_t last_step_;
  std::optional<Recorder> recorder_;
  Tallies tallies_;
  std::int64_t steps_ = 0;
  bool averages_ = false;
  int leg_ = kLegsPerWindow + 1;
  int pieces_left_ = 0;         // in this leg
  std::int64_t piece_end_ = 0;  // in the window's steps
  bool is_cut_ = false;         // whether the piece's trajectories are single steps
};

}  // namespace mchmc::detail
