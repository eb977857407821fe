#pragma once

#include <list>

#include <mchmc/progress.hpp>
#include "host/run/mode_watch.hpp"
#include "host/run/outcome.hpp"
#include "host/run/precision_watch.hpp"
#include "host/tuning/warm_up.hpp"

namespace mchmc::detail {

/// Starts, warms up, freezes and samples. If the plan may move to double and float proves too
/// coarse, it warms up again in double, from where the chains are. If it is to be tempered, it
/// begins again with other chains. The only file that it writes is
/// the stream of draws.
class Run final : public Resumable {
 public:
  explicit Run(const Plan& plan);
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;

  const Plan& plan() const { return *plan_; }
  const Draws& draws() const { return *draws_; }

  bool proceed() override;

  /// It must have proceeded once before it is saved. What it loads into must have the plan that it
  /// had then.
  void archive(Archive& archive) override;

  /// Samples for so many steps more than it would have. Throws InputError if their draws would not
  /// fit.
  void extend(std::int64_t steps);

  /// After loading what another version saved, whose ln p may have had another constant.
  void adopt_constant_of_density();

  Progress progress() const;

  /// Whether it has given up its draws for tempering, since this was last asked. The last
  /// checkpoint counts on those, and must be replaced before new ones come.
  bool take_need_of_saving() { return std::exchange(has_dropped_draws_, false); }

  /// For a run that ends before it has sampled: its stage, its slowest values and what to try.
  std::string account_of_warm_up() const;

  bool is_finished() const { return sampling_ && sampling_->is_finished() && extra_steps_ == 0; }

  /// Nothing, if no step has been sampled yet. The run cannot go on after this.
  std::optional<Outcome> conclude();

 private:
  void prepare();
  double likely_gradients() const;
  void compile_if_it_pays();
  bool take_next_piece();
  void start();
  void begin_warm_up();
  void continue_warm_up();
  bool continue_sampling();
  void end_warm_up();
  bool temper_if_due(const std::optional<NextPass>& pass);
  void drop_ensemble();
  void prepare_in_double();
  void archive_warm_up(Archive& archive);
  Eigen::ArrayXXd last_values();
  void move_to_double();
  Sampled result_of_sampling();
  bool has_begun_sampling() const { return sampling_ && sampling_->steps() > 0; }

  // All plans last as long as the run, so that a reference to any stays good.
  std::list<Plan> plans_;
  const Plan* plan_;  // the latest, which is in force
  bool may_yet_compile_;
  bool has_moved_to_double_ = false;
  ModeWatch mode_watch_;
  std::int64_t beginnings_ = 0;  // of ensembles
  bool has_dropped_draws_ = false;
  std::optional<Ensemble> ensemble_;
  std::optional<Draws> draws_;
  std::optional<WarmUp> warm_up_;
  std::optional<PrecisionWatch> precision_watch_;
  std::optional<Sampling> sampling_;
  std::string hardware_;
  Setbacks setbacks_;             // also of a back end in float that the run has left
  std::int64_t extra_steps_ = 0;  // until sampling begins
  PhaseCost warmup_cost_;
  PhaseCost sampling_cost_;
};

/// A whole run at once.
Outcome run(const Plan& plan, const ProgressListener& listener = {});

}  // namespace mchmc::detail
