#pragma once

// A chain whose state stays on the chip for all the steps of a launch: see Placement. Member r of
// the team holds the entries r, r + lanes, and so on, of each vector that is in registers.

#include "cuda/chain/chain.hpp"
#include "cuda/specialised/fixed_team.cuh"
#include "cuda/specialised/placement.hpp"

namespace mchmc::detail {

/// A member's share of a vector of Count entries.
template <class V, int Count, int Lanes>
struct Registers {
  Array<V, Count == 0 ? 1 : (Count + Lanes - 1) / Lanes> entries = {};

  MCHMC_FN V operator[](HeldIndex index) const { return entries[index.round]; }
};

/// A view of Registers.
template <class V>
struct HeldVector {
  V* first;

  MCHMC_FN V& operator[](HeldIndex index) const { return first[index.round]; }
};

/// It hides those functions of a Chain that a step calls. Job is as in kernels.cuh.
template <class Job>
class HeldChain : public Chain<typename Job::Value, FixedTeam<Job::kLanes>> {
 public:
  using V = typename Job::Value;
  using Stored = Chain<V, FixedTeam<Job::kLanes>>;
  using Stored::in_memory;
  using Stored::team;
  static constexpr bool kIsHeld = true;

  /// `shared` is the chain's column in shared memory.
  MCHMC_FN HeldChain(const Stored& stored, Vector<V> shared) : Stored(stored), shared_(shared) {}

  MCHMC_FN void load() const {
    pair_with_table([](const V& stored, V& held) { held = stored; });
    weight_ = stored_weight();
  }

  MCHMC_FN void store() const {
    pair_with_table([](V& stored, const V& held) { stored = held; });
    once(team, [&] { stored_weight() = weight_; });
  }

  MCHMC_FN static auto coordinates() { return HeldIndices<kDimension>(); }

  MCHMC_FN Vector<V> position() const { return shared_; }
  MCHMC_FN HeldVector<V> direction() const { return view_of(direction_); }
  MCHMC_FN Vector<V> gradient() const { return shared_.from(Job::kPlacement.gradient_row); }
  MCHMC_FN Vector<V> force() const { return shared_.from(Job::kPlacement.force_row); }

  MCHMC_FN Vector<V> reported() const {
    if (Job::kSizes.reports_position) {
      return position();
    }
    return Job::kPlacement.stages_reported ? stage() : Stored::reported();
  }

  MCHMC_FN auto saved() const {
    if constexpr (kHoldsSaved) {
      return Motion<HeldVector<V>>{view_of(saved_[0]), view_of(saved_[1]), view_of(saved_[2])};
    } else {
      return Stored::saved();
    }
  }

  MCHMC_FN auto moment_sums() const {
    if constexpr (kHoldsSums) {
      return MomentSums<HeldIndices<kReported>, HeldVector<V>>{
          {}, view_of(sums_[0]), view_of(sums_[1])};
    } else {
      return Stored::moment_sums();
    }
  }

  MCHMC_FN void add_to_weight(V weight) const { weight_ += weight; }

  MCHMC_FN Vector<V> in_memory(HeldVector<V> vector) const {
    for_each(team, coordinates(), [&](HeldIndex i) { stage()[i] = vector[i]; });
    return stage();
  }

  MCHMC_FN auto at_hand(Vector<V> vector) const {
    Share<kDimension> copy;
    for_each(team, coordinates(), [&](HeldIndex i) { view_of(copy)[i] = vector[i]; });
    return copy;
  }

  /// The four variates of a block belong to different members, so they pass through the stage.
  template <class Sink>
  MCHMC_FN void for_each_normal(const RandomStream<V>& stream, Sink sink) const {
    stream.for_each_normal(team, whole_blocks_of(kDimension), [&](int i, V z) { stage()[i] = z; });
    for_each(team, coordinates(), [&](HeldIndex i) { sink(i, stage()[i]); });
  }

 private:
  static constexpr int kDimension = Job::kSizes.dimension;
  static constexpr int kReported = Job::kSizes.reported;
  static constexpr bool kHoldsSaved = Job::kPlacement.holds_saved;
  static constexpr bool kHoldsSums = Job::kPlacement.holds_sums;

  template <int Count>
  using Share = Registers<V, Count, Job::kLanes>;

  template <int Count>
  MCHMC_FN static HeldVector<V> view_of(Share<Count>& registers) {
    return {registers.entries.items};
  }

  MCHMC_FN Vector<V> stage() const { return shared_.from(Job::kPlacement.stage_row); }
  MCHMC_FN V& stored_weight() const { return this->column[this->layout().sums.weight()]; }

  /// Calls visit(stored, held) with each entry that is on the chip, and its place in the table.
  template <class Visit>
  MCHMC_FN void pair_with_table(Visit visit) const {
    for_each(team, coordinates(), [&](HeldIndex i) {
      visit(Stored::position()[i], position()[i]);
      visit(Stored::direction()[i], direction()[i]);
      visit(Stored::gradient()[i], gradient()[i]);
      if constexpr (kHoldsSaved) {
        visit(Stored::saved().x[i], saved().x[i]);
        visit(Stored::saved().u[i], saved().u[i]);
        visit(Stored::saved().gradient[i], saved().gradient[i]);
      }
    });
    if constexpr (kHoldsSums) {
      for_each(team, HeldIndices<kReported>(), [&](HeldIndex i) {
        visit(Stored::moment_sums().first[i], moment_sums().first[i]);
        visit(Stored::moment_sums().second[i], moment_sums().second[i]);
      });
    }
  }

  Vector<V> shared_;
  // Operations take a chain as const, since a plain one is only a view.
  mutable Share<kDimension> direction_;
  mutable Array<Share<kHoldsSaved ? kDimension : 0>, 3> saved_;
  mutable Array<Share<kHoldsSums ? kReported : 0>, 2> sums_;
  mutable V weight_ = 0;
};

}  // namespace mchmc::detail
