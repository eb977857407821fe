#pragma once

// The survey keeps a few thousand of the chains' points, from which the generated values are
// summarised at the end. It takes a snapshot at every multiple of its spacing. When it is full, it
// drops every other one and doubles the spacing. So its points are spread evenly over a run of any
// length, and do not depend on the length that was planned.
//
// A snapshot has a point for each slot. A slot is a chain, or where they are very many a range of
// chains, of which each snapshot picks one. So the slots are independent of each other.

#include "host/run/generator.hpp"

namespace mchmc::detail {

class Survey {
 public:
  explicit Survey(const Plan& plan);

  int slots() const { return slots_; }
  int snapshots() const { return static_cast<int>(std::ssize(weights_) / slots_); }

  /// The step of sampling at which the next snapshot is due.
  std::int64_t next_step() const { return (snapshots() + 1) * spacing_; }
  void take_snapshot(Ensemble& ensemble, const Dynamics& dynamics);

  /// Turns its points into the written coordinates. No snapshot may follow.
  void undo(const CentringMap& centring);

  ChainPoint point(int slot, int snapshot) const;
  double weight(int slot, int snapshot) const { return weights_[snapshot * slots_ + slot]; }

  /// What it takes when it is full.
  double bytes() const;

  void archive(Archive& archive);

 private:
  int chain_in(int slot, std::int64_t step) const;
  void drop_every_other_snapshot();

  int chains_;
  int dimension_;
  std::uint64_t seed_;
  bool are_weighted_;
  int slots_;
  int most_snapshots_;  // even
  std::int64_t spacing_ = 1;
  // Slot after slot, within snapshot after snapshot.
  std::vector<double> coordinates_;
  std::vector<double> weights_;
};

}  // namespace mchmc::detail
