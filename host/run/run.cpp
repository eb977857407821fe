#include "host/run/run.hpp"

#include <fmt/format.h>

#include <utility>

#include "host/diagnostics/gradient_test.hpp"
#include "host/ensemble/start.hpp"
#include "host/run/advice.hpp"
#include "host/run/evidence.hpp"
#include "host/run/generated_summary.hpp"
#include "host/run/planned_start.hpp"
#include "host/run/room.hpp"
#include "host/run/stopwatch.hpp"

namespace mchmc::detail {

Run::Run(const Plan& plan)
    : plans_{plan},
      plan_(&plans_.back()),
      may_yet_compile_(may_yet_compile(plan)),
      mode_watch_(plan) {
  prepare();
}

void Run::prepare() {
  ++beginnings_;
  ensemble_.emplace(plan_->sampled_target(), plan_->ensemble_options());
  if (PrecisionWatch::applies_to(*plan_)) {
    precision_watch_.emplace(*plan_, *ensemble_);
  }
  draws_.emplace(*plan_);
  hardware_ = ensemble_->backend().description();
}

/// Of each chain, in the whole run. It changes only at milestones and judgements, which do not
/// depend on the size of a launch.
double Run::likely_gradients() const {
  // Warm-up is seldom more than this share of a run.
  constexpr double kLargestShareOfWarmUp = 1.0 / 3;
  if (sampling_) {
    const int per_step = plan_->sampler.tuning.dynamics.integrator.splitting.gradients;
    return static_cast<double>(sampling_->expected_steps() * per_step);
  }
  const bool has_milestone = warm_up_ && !warm_up_->result().course.empty();
  return has_milestone ? static_cast<double>(warm_up_->result().course.back().gradients) /
                             kLargestShareOfWarmUp
                       : 0;
}

void Run::compile_if_it_pays() {
  if (!may_yet_compile_ ||
      !repays_compiling(plan_->sampled_target(), ensemble_->chains(), likely_gradients())) {
    return;
  }
  may_yet_compile_ = false;
  plan_ = &plans_.emplace_back(with_generated_code(*plan_));
  if (plan_->hardware.engine == Engine::kCompiled) {
    ensemble_->backend().use_generated_code();
  }
}

bool Run::proceed() {
  compile_if_it_pays();  // Like that before the run, this compilation is in neither phase's time.
  PhaseCost& cost = sampling_ ? sampling_cost_ : warmup_cost_;
  const Stopwatch stopwatch;
  const std::int64_t gradients_before = ensemble_->gradients();
  const std::int64_t beginnings_before = beginnings_;
  const bool goes_on = take_next_piece();
  if (!goes_on) {
    ensemble_->backend().wait();
  }
  const bool began_again = beginnings_ != beginnings_before;
  cost.gradients_per_chain += ensemble_->gradients() - (began_again ? 0 : gradients_before);
  cost.seconds += stopwatch.seconds();
  return goes_on;
}

bool Run::take_next_piece() {
  if (sampling_) {
    return continue_sampling();
  }
  if (!warm_up_) {
    start();
  } else if (warm_up_->result().is_spoilt_by_rounding && plan_->hardware.may_move_to_double) {
    move_to_double();
  } else if (warm_up_->stage() == WarmUp::Stage::kDone) {
    end_warm_up();
  } else {
    continue_warm_up();
  }
  return true;
}

void Run::end_warm_up() {
  if (!temper_if_due(mode_watch_.after_warm_up(*plan_, *ensemble_, *warm_up_))) {
    sampling_.emplace(*ensemble_, *plan_, warm_up_->result(), *draws_);
    sampling_->begin();
  }
}

bool Run::continue_sampling() {
  sampling_->extend(extra_steps_);
  extra_steps_ = 0;
  const bool goes_on = sampling_->proceed();
  const Disagreement disagreement = sampling_->take_disagreement();
  if (disagreement != Disagreement::kNone) {
    return temper_if_due(mode_watch_.after_disagreement(*plan_, *ensemble_, disagreement)) ||
           goes_on;
  }
  return goes_on;
}

/// All that was spent so far counts as the warm-up of the new chains.
bool Run::temper_if_due(const std::optional<NextPass>& pass) {
  warmup_cost_.gradients_per_chain += mode_watch_.take_gradients() / ensemble_->chains();
  if (!pass) {
    return false;
  }
  const std::int64_t spent = warmup_cost_.gradients_per_chain + sampling_cost_.gradients_per_chain;
  warmup_cost_ = {spent * ensemble_->chains() / pass->chains,
                  warmup_cost_.seconds + sampling_cost_.seconds};
  sampling_cost_ = {};
  const std::int64_t steps = ensemble_->steps();
  const std::optional<CentringMap>& centring = ensemble_->centring();
  const auto settings = centring ? std::optional(centring->settings()) : std::nullopt;
  has_dropped_draws_ = draws_->count() > 0;
  sampling_.reset();
  drop_ensemble();
  plan_ = &plans_.emplace_back(for_tempering(*plan_, pass->chains));
  prepare();
  ensemble_->succeed(steps, settings);
  warm_up_.emplace(*ensemble_, plan_->sampler.tuning, pass->task);
  return true;
}

/// What fails in float gets a second chance in double.
void Run::start() {
  const auto wrong_gradient = [&] {
    return plan_->definition().has_own_gradient ? find_wrong_gradient(*ensemble_) : std::nullopt;
  };
  if (plan_->hardware.may_move_to_double) {
    const bool has_started = try_start_as_planned(*ensemble_, *plan_);
    if (has_started && !wrong_gradient()) {
      return begin_warm_up();
    }
    prepare_in_double();
  }
  start_as_planned(*ensemble_, *plan_);
  if (const std::optional<std::string> finding = wrong_gradient()) {
    throw InputError(*finding);
  }
  begin_warm_up();
}

void Run::begin_warm_up() {
  warm_up_.emplace(*ensemble_, plan_->sampler.tuning, plan_->hardware.may_move_to_double);
  if (precision_watch_) {
    precision_watch_->follow(*warm_up_);
  }
}

void Run::continue_warm_up() {
  try {
    warm_up_->proceed();
  } catch (const NoSoundMove& error) {
    if (plan_->hardware.may_move_to_double) {
      return move_to_double();
    }
    throw RunError(fmt::format("in warm-up, while {}, {}; {}", warm_up_->stage_name(), error.what(),
                               advice_on_failures(*plan_)));
  }
  // A tempered density is not the one that the watch compares with.
  if (precision_watch_ && !warm_up_->tempering_task()) {
    precision_watch_->follow(*warm_up_);
  }
  temper_if_due(mode_watch_.during_warm_up(*plan_, *ensemble_, *warm_up_));
}

/// So that its memory counts as free.
void Run::drop_ensemble() {
  warm_up_.reset();
  precision_watch_.reset();
  setbacks_.add(ensemble_->backend().setbacks());
  ensemble_.reset();
}

void Run::prepare_in_double() {
  drop_ensemble();
  plan_ = &plans_.emplace_back(in_double(*plan_));
  has_moved_to_double_ = true;
  require_room(*plan_);
  prepare();
}

void Run::move_to_double() {
  const int chains = ensemble_->chains();
  const NumberTable positions = {
      .column_names = {},
      .rows = chains,
      .columns = ensemble_->target_dimension(),
      .values = present_coordinates(*ensemble_, numbers_from(0, chains))};
  prepare_in_double();
  if (!start_where(*ensemble_, positions)) {
    start_as_planned(*ensemble_, *plan_);
  }
  begin_warm_up();
}

void Run::archive(Archive& archive) {
  bool is_sampling = sampling_.has_value();
  archive("is_sampling", is_sampling);
  archive("has_moved_to_double", has_moved_to_double_);
  archive("extra_steps", extra_steps_);
  archive("warmup_gradients", warmup_cost_.gradients_per_chain);
  archive("warmup_seconds", warmup_cost_.seconds);
  archive("sampling_gradients", sampling_cost_.gradients_per_chain);
  archive("sampling_seconds", sampling_cost_.seconds);
  mode_watch_.archive(archive);
  archive("ensemble", *ensemble_);
  archive_warm_up(archive);
  if (!is_sampling) {
    return;
  }
  archive.require(warm_up_->stage() == WarmUp::Stage::kDone);
  if (!sampling_) {
    sampling_.emplace(*ensemble_, *plan_, warm_up_->result(), *draws_);
  }
  archive("sampling", *sampling_);
  archive("draws", *draws_);
}

void Run::archive_warm_up(Archive& archive) {
  if (!warm_up_) {
    warm_up_.emplace(*ensemble_, plan_->sampler.tuning, plan_->hardware.may_move_to_double);
  }
  warm_up_->archive(archive);
  if (!precision_watch_) {
    return;
  }
  const bool has_watch = archive.privately([&] { archive("precision_watch", *precision_watch_); });
  if (!has_watch && warm_up_->stage() != WarmUp::Stage::kDone && !warm_up_->tempering_task()) {
    precision_watch_->follow(*warm_up_);
  }
}

void Run::extend(std::int64_t steps) {
  if (steps > 0 && draws_->count() > 0) {
    require_room(*plan_, draws_->count(), steps / sampling_->steps_per_draw());
  }
  extra_steps_ += steps;
}

void Run::adopt_constant_of_density() {
  if (plan_->definition().is_traced) {
    warm_up_->raise_reference(ensemble_->adopt_constant_of_density());
  }
}

std::string Run::account_of_warm_up() const {
  if (sampling_) {
    return "warm-up had just ended";
  }
  const std::string stage =
      fmt::format("warm-up was {}, at step {}", warm_up_->stage_name(), ensemble_->steps());
  const Tuned& tuned = warm_up_->result();
  if (tuned.slowest_values.empty()) {
    return stage + ", too early to tell which values are slow; give it more time";
  }
  const std::string remedy = "give it more time, or " + way_to_a_quicker_warm_up(*plan_, tuned);
  return fmt::format("{}; {}", stage, after_slowest_values(*plan_, tuned, remedy));
}

Progress Run::progress() const {
  const bool samples = has_begun_sampling();
  const PhaseCost& cost = samples ? sampling_cost_ : warmup_cost_;
  return {.hardware = hardware_,
          .phase = samples ? "sampling" : "warm-up",
          .steps = samples ? sampling_->steps() : ensemble_->steps(),
          .total_steps = samples ? sampling_->expected_steps() : plan_->sampler.tuning.steps,
          .gradients = static_cast<double>(cost.gradients_per_chain) * ensemble_->chains(),
          .seconds = cost.seconds,
          .step_size = ensemble_->last_step_size(),
          .failed_share = ensemble_->failed_share()};
}

Sampled Run::result_of_sampling() {
  try {
    return sampling_->result();
  } catch (const NoSoundMove& error) {
    throw RunError(fmt::format("in sampling, {}; {}", error.what(), advice_on_failures(*plan_)));
  }
}

Eigen::ArrayXXd Run::last_values() {
  constexpr int kMostNumbers = 1 << 20;  // of all chains together, to keep their file small
  const Rows reported = ensemble_->report(warm_up_->result().dynamics);
  return read_columns(*ensemble_, reported,
                      std::clamp(kMostNumbers / reported.count, 1, ensemble_->chains()));
}

std::optional<Outcome> Run::conclude() {
  if (!has_begun_sampling()) {
    return std::nullopt;
  }
  const Stopwatch stopwatch;
  Sampled sampled = result_of_sampling();
  if (precision_watch_) {
    sampled.rounding_error = precision_watch_->error_after_sampling(warm_up_->result().dynamics);
  }
  Outcome outcome = outcome_of(*plan_, warm_up_->result(), sampled, ensemble_->dimension());
  if (const std::optional<TemperingTask>& task = warm_up_->tempering_task()) {
    add_evidence(*plan_, *task, warm_up_->result().tempered.value(), outcome.summary);
  }
  if (const std::optional<Survey>& survey = sampling_->survey()) {
    add_generated(*plan_, *survey, outcome);
  }
  sampling_cost_.seconds += stopwatch.seconds();
  outcome.summary.hardware = hardware_;
  setbacks_.add(ensemble_->backend().setbacks());
  std::ranges::copy(setbacks_.notes(), std::back_inserter(outcome.summary.notes));
  if (!setbacks_.to_engine.empty()) {
    outcome.summary.job.engine = "interpreter";
  }
  outcome.summary.draws_per_chain = draws_->count();
  outcome.summary.warmup = warmup_cost_;
  outcome.summary.sampling = sampling_cost_;
  if (plan_->output.folder) {
    outcome.last_values = last_values();
  }
  return outcome;
}

Outcome run(const Plan& plan, const ProgressListener& listener) {
  Run whole(plan);
  while (whole.proceed()) {
    if (listener && whole.progress().steps > 0) {
      listener(whole.progress());
    }
  }
  return *whole.conclude();
}

}  // namespace mchmc::detail
