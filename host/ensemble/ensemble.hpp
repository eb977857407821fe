#pragma once

// An ensemble is all chains of a run, which take their steps together on one back end. Tuning,
// diagnostics and studies reach the chains only through it. Their state is one table, with a column
// for each chain and the rows that Layout names. Some rows are tallies: running sums of a chain's
// failures, acceptances and energy errors. A launch is one call of the back end that takes a number
// of steps, few enough that the run can soon stop or save itself.

#include <algorithm>
#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "host/backend/backend.hpp"
#include "host/ensemble/centring_map.hpp"
#include "host/ensemble/dynamics.hpp"
#include "host/ensemble/narrowing.hpp"

namespace mchmc::detail {

/// Those of a built-in target's options that apply to it, with their defaults.
struct BuiltinSizes {
  std::optional<int> dimension = {};
  std::optional<double> kappa = {};
};

/// What a CompiledModel holds. Built-in targets, models of the kit and batched densities all take
/// this one form, and nothing after it asks which of them it has.
struct Target {
  TargetDefinition definition;  // variables, cost and constants
  CompiledDensity density;      // ln p, its gradient, and the map from coordinates to values
  Unconstrain unconstrain = copy_given_values;  // the map back
  BuiltinSizes sizes = {};
  /// The same model in coordinates whose centring warm-up chooses, if it has a hierarchy. That
  /// target alone has a `centring`.
  std::shared_ptr<const Target> centred = {};
  std::shared_ptr<const Centring> centring = {};
};

struct EnsembleOptions {
  int chains = 1;
  std::uint64_t seed = 0;
  double q = 0;  // decides how many coordinates are hidden
  Hardware hardware = {};
  int steps_per_launch = 0;  // changes no result; 0 for about a tenth of a second's worth
  int least_dimension = 1;
  ProcessGroup* group = nullptr;  // that shares out the chains, if any
  std::vector<int> watched = {};  // rising places among the reported values; empty for all
};

/// The size of a number's last bit, relative to the number.
inline double epsilon_of(Precision precision) {
  return precision == Precision::kFloat ? kEpsilon<float> : kEpsilon<double>;
}

/// Roughly the cycles that a CPU needs for one gradient of a tile, with the dynamics around it.
double estimate_work(const TargetDefinition& target);

Layout layout_for(const Target& target, const EnsembleOptions& options);

class Ensemble {
 public:
  /// The chains are nowhere yet: see start.hpp.
  Ensemble(const Target& target, const EnsembleOptions& options);

  int chains() const { return options_.chains; }
  int dimension() const { return layout_.dimension; }
  int target_dimension() const { return target_dimension_; }
  std::uint64_t seed() const { return options_.seed; }
  const Layout& layout() const { return layout_; }
  Precision precision() const { return options_.hardware.precision; }
  double work_per_gradient() const { return work_per_gradient_; }
  Backend& backend() { return *backend_; }

  /// The places of the watched values among the reported ones. Diagnostics know only of those, and
  /// count them from 0.
  const std::vector<int>& watched() const { return options_.watched; }
  bool watches_all() const { return layout_.sizes.watched == layout_.reported.count; }

  /// Of rows that have one for each reported value, those of the watched values.
  std::vector<int> watched_rows(Rows reported) const;
  /// The same for sums, whose weight comes first.
  std::vector<int> watched_rows(const PowerSumRows<2>& sums) const;

  /// Steps and gradients a chain, so far.
  std::int64_t steps() const { return static_cast<std::int64_t>(clock_.step); }
  std::int64_t gradients() const { return gradients_; }

  /// For the progress line: ε of the last step, and the share of the moves that failed when they
  /// were last counted.
  double last_step_size() const { return last_step_size_; }
  double failed_share() const { return failed_share_; }
  void note_failed_share(double share) {
    if (!std::isnan(share)) {
      failed_share_ = share;
    }
  }

  /// After tempering, the chains are so many independent groups of neighbours. Otherwise it is 0,
  /// and each chain is independent.
  int groups() const { return groups_; }
  void set_groups(int groups) { groups_ = groups; }
  int first_of_group(int group) const {
    return static_cast<int>(std::int64_t{group} * chains() / groups_);
  }

  /// Takes over the clock and the centring of the ensemble that it replaces, so that no random
  /// number is used twice.
  void succeed(std::int64_t steps, const std::optional<Eigen::ArrayXXd>& centring_settings);

  /// The listener hears of every launch, and may throw to end the run.
  void on_launch(std::function<void()> listener) { listener_ = std::move(listener); }

  /// Sets ln p and the gradient, after the positions were changed from outside. That ends a
  /// trajectory.
  void evaluate();

  /// The dynamics of mams may change only between moves.
  void advance(const Dynamics& dynamics, std::int64_t steps, const Recording& recording = {});

  /// As many of these steps as fit into one launch.
  std::int64_t one_launch(const Dynamics& dynamics, std::int64_t steps) const {
    return std::min<std::int64_t>(steps, steps_per_launch(dynamics));
  }

  /// The fewest steps, but `at_least` so many, after which the chains are between two moves.
  std::int64_t steps_to_end_of_move(const Dynamics& dynamics, std::int64_t at_least) const;

  /// One step of every chain towards higher density. Those above the ceiling in ln p wait.
  void climb(bool is_first, double ceiling);

  /// The climb keeps its memory in the rows of the sums. This gives them back.
  void end_climb() { is_climbing_ = false; }

  /// Gives each chain its own ε and L, as multiples of those of the dynamics. Not for mams.
  void scale_chains(const std::vector<double>& step_factors,
                    const std::vector<double>& length_factors);

  /// Evaluates loaded chains again, since their ln p may have had another additive constant.
  /// Returns by how much it has risen.
  double adopt_constant_of_density();

  /// The rows of the chains' last accepted points. Within a trajectory of mams, those are its
  /// start.
  Rows present_position() const;

  /// Those points of these chains, a column each, without hidden coordinates.
  Eigen::ArrayXXd present_points(const std::vector<int>& chains);

  /// Only a centred target has one.
  const std::optional<CentringMap>& centring() const { return centring_; }

  /// Changes what the coordinates mean. The caller must then place the chains anew.
  void set_centring(const Eigen::ArrayXXd& settings);

  /// Abandons a trajectory that is under way. It counts no gradient.
  void return_to_present_position();

  /// The row of ln p at that position.
  int present_log_density() const {
    return present_position().first == layout_.position.first ? kLogDensity : kSavedLogDensity;
  }

  /// Sets kPointWeight for the chains' present points, and returns the rows that then hold their
  /// reported values.
  Rows report(const Dynamics& dynamics);

  /// The values in these rows of the first `count` chains, chain after chain.
  std::vector<double> read(Rows rows, int count);

  /// The moves so far, as these dynamics count them.
  std::uint64_t moves(const Dynamics& dynamics) const { return clock_.moves(dynamics.pace()); }

  /// Lists the clock and all chains, in the same form for any back end and number of processes.
  /// What it loads must have watched at least the same values, or it throws InputError.
  void archive(Archive& archive);

  /// If the archive that it has just loaded watched more values, which of them are left.
  const std::optional<Narrowing>& narrowing() const { return narrowing_; }

 private:
  bool needs_a_bounce(const Dynamics& dynamics) const;
  Clock clock_for(const Dynamics& dynamics) const;
  int steps_per_launch(const Dynamics& dynamics) const;
  void archive_rows(Archive& archive, std::string_view name, Rows rows);
  void archive_centring(Archive& archive);
  void archive_watched(Archive& archive);
  void archive_thinned_sums(Archive& archive);
  void load_some_rows(Archive& archive, std::string_view name, int saved_count,
                      const std::vector<int>& kept, Rows rows);

  EnsembleOptions options_;
  int target_dimension_;
  double work_per_gradient_;
  Layout layout_;
  std::unique_ptr<Backend> backend_;
  std::optional<CentringMap> centring_;
  std::vector<double> target_reals_;  // where they begin with the centring's settings
  std::optional<Narrowing> narrowing_;
  Clock clock_;
  Sampler last_sampler_ = Sampler::kEsh;
  double last_reference_ = 0;
  double last_step_size_ = NAN;
  double failed_share_ = 0;
  int groups_ = 0;
  bool is_climbing_ = false;
  std::int64_t gradients_ = 0;
  std::function<void()> listener_ = [] {};
};

}  // namespace mchmc::detail
