#include "mchmc/host/run/run.hpp"

#include <utility>

#include "mchmc/host/run/room.hpp"
#include "mchmc/host/run/stopwatch.hpp"

namespace mchmc::detail {

Run::Run(Plan plan) : plan_(std::move(plan)) {
  prepare();
}

void Run::prepare() {
  warm_up_.reset();
  ensemble_.emplace(plan_.target, plan_.ensemble);
  draws_.emplace(plan_);
  hardware_ = ensemble_->backend().description();
}

bool Run::proceed() {
  PhaseCost& cost = sampling_ ? sampling_cost_ : warmup_cost_;
  const Stopwatch stopwatch;
  const std::int64_t gradients_before = ensemble_->gradients();
  const Precision precision = plan_.ensemble.hardware.precision;
  const bool goes_on = take_next_piece();
  if (!goes_on) {
    ensemble_->backend().wait();
  }
  const bool began_again = plan_.ensemble.hardware.precision != precision;
  cost.gradients_per_chain += ensemble_->gradients() - (began_again ? 0 : gradients_before);
  cost.seconds += stopwatch.seconds();
  return goes_on;
}

bool Run::take_next_piece() {
  if (sampling_) {
    sampling_->extend(std::exchange(extra_steps_, 0));
    return sampling_->proceed();
  }
  if (warm_up_ && warm_up_->proceed()) {
    return true;
  }
  if (warm_up_ && !(warm_up_->result().is_spoilt_by_rounding && plan_.tuning.yields_to_rounding)) {
    sampling_.emplace(*ensemble_, plan_, warm_up_->result(), *draws_).begin();
    return true;
  }
  if (warm_up_ || !start_as_planned(*ensemble_, plan_)) {
    plan_ = in_double(std::move(plan_));
    require_room(plan_);
    prepare();
    start_as_planned(*ensemble_, plan_);
  }
  warm_up_.emplace(*ensemble_, plan_.tuning);
  return true;
}

void Run::archive(Archive& archive) {
  bool is_sampling = sampling_.has_value();
  archive("is_sampling", is_sampling);
  archive("extra_steps", extra_steps_);
  archive("warmup_gradients", warmup_cost_.gradients_per_chain);
  archive("warmup_seconds", warmup_cost_.seconds);
  archive("sampling_gradients", sampling_cost_.gradients_per_chain);
  archive("sampling_seconds", sampling_cost_.seconds);
  archive("ensemble", *ensemble_);
  archive("warmup", warm_up_ ? *warm_up_ : warm_up_.emplace(*ensemble_, plan_.tuning));
  if (is_sampling) {
    archive("sampling", sampling_
                            ? *sampling_
                            : sampling_.emplace(*ensemble_, plan_, warm_up_->result(), *draws_));
    archive("draws", *draws_);
  }
}

void Run::extend(std::int64_t steps) {
  if (steps > 0 && draws_->count() > 0) {
    require_room(plan_, draws_->count(), steps / sampling_->steps_per_draw());
  }
  extra_steps_ += steps;
}

Progress Run::progress() const {
  const bool samples = has_begun_sampling();
  const PhaseCost& cost = samples ? sampling_cost_ : warmup_cost_;
  return {.hardware = hardware_,
          .phase = samples ? "sampling" : "warm-up",
          .steps = samples ? sampling_->steps() : ensemble_->steps(),
          .total_steps = samples ? sampling_->expected_steps() : plan_.job.warmup,
          .gradients = static_cast<double>(cost.gradients_per_chain) * ensemble_->chains(),
          .seconds = cost.seconds};
}

std::optional<Outcome> Run::conclude() {
  if (!has_begun_sampling()) {
    return std::nullopt;
  }
  const Stopwatch stopwatch;
  const Sampled sampled = sampling_->result();
  sampling_cost_.seconds += stopwatch.seconds();
  Outcome outcome = outcome_of(plan_, warm_up_->result(), sampled, ensemble_->dimension());
  outcome.summary.hardware = hardware_;
  outcome.summary.draws_per_chain = draws_->count();
  outcome.summary.warmup = warmup_cost_;
  outcome.summary.sampling = sampling_cost_;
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
