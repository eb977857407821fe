#include "host/models/deadline.hpp"

#include <fmt/format.h>

#include <mchmc/errors.hpp>

namespace mchmc::detail {
namespace {

constexpr double kSecondsAfterCancel = 3;

}  // namespace

void Deadline::begin(std::string what, double least_seconds) {
  task_ = std::move(what);
  least_seconds_ = least_seconds;
  of_task_ = {};
}

void Deadline::heed_caller() {
  if (!since_cancel_ && cancel_ != nullptr && *cancel_) {
    since_cancel_ = Stopwatch();
  }
  if (since_cancel_ && since_cancel_->seconds() >= kSecondsAfterCancel) {
    throw Cancelled(fmt::format("{} had not ended after {:.0f} s, when the run was stopped", task_,
                                of_task_.seconds()));
  }
}

void Deadline::heed_clock() const {
  if (max_seconds_ && of_all_.seconds() >= *max_seconds_ && of_task_.seconds() >= least_seconds_) {
    throw RunError(
        fmt::format("{} had not ended after {:.0f} s, and may never; if it is only slow, raise "
                    "Job::max_seconds",
                    task_, of_task_.seconds()));
  }
}

}  // namespace mchmc::detail
