#pragma once

#include <cstdint>
#include <memory>

#include <mchmc/control.hpp>
#include <mchmc/job.hpp>

namespace mchmc {

/// An ensemble that you step yourself. It keeps no moments and gives no warnings.
///
/// Positions are unconstrained coordinates, chain after chain. Every pointer is to the back end's
/// memory, so to device memory under CUDA, and must be of the job's precision: float, unless that
/// is "double". Under CUDA the calls are ordered on the control's stream, and may return before
/// their work is done. Without such a stream they wait for it.
class Chains {
 public:
  /// At the job's starts, with its step size and decoherence length, and no warm-up yet. Options
  /// that only a whole run has are refused: `steps`, `truth`, and those of draws, folder and clock.
  explicit Chains(const Job& job, const LogDensity& density = {}, const Control& control = {});
  Chains(Chains&&) noexcept;
  Chains& operator=(Chains&&) noexcept;
  ~Chains();

  /// Arrays of positions have count() × dimension() entries, in this memory.
  int count() const;
  int dimension() const;
  Memory memory() const;

  /// As given, or as warm-up left them.
  double step_size() const;
  double decoherence_length() const;

  /// Throws InputError if the density is not finite at one of them. To know that, it waits.
  void set_positions(const float* positions);
  void set_positions(const double* positions);

  /// Tunes as the job says. Returns whether the chains have settled. The first call throws
  /// InputError if a gradient that you wrote is wrong.
  bool warm_up();

  /// Integrator steps. Within a trajectory of mams, a chain's position is still the one it left.
  void advance(std::int64_t steps);

  /// `weights` takes one for each chain, and may be null. They are all 1 when q = 1, as for mams.
  void get_positions(float* positions, float* weights = nullptr);
  void get_positions(double* positions, double* weights = nullptr);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace mchmc
