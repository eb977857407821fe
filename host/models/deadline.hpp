#pragma once

#include <optional>
#include <string>

#include <mchmc/control.hpp>
#include "host/run/stopwatch.hpp"

namespace mchmc::detail {

/// When to give up on a compiler or a model that may never end. A stop that is due does not end
/// them at once, since a healthy model goes on to a checkpoint that can be resumed.
class Deadline {
 public:
  Deadline(std::optional<double> max_seconds, const Control& control)
      : max_seconds_(max_seconds), cancel_(control.cancel) {}

  /// A task may last so long whatever `max_seconds` is. `what` names it in errors.
  void begin(std::string what, double least_seconds);

  /// Throws Cancelled if the caller has cancelled, and the task has not ended soon after.
  void heed_caller();

  /// Throws RunError once the run's time and the task's own are both up.
  void heed_clock() const;

 private:
  std::optional<double> max_seconds_;
  const std::atomic<bool>* cancel_;
  Stopwatch of_all_;
  std::optional<Stopwatch> since_cancel_;
  std::string task_;
  double least_seconds_ = 0;
  Stopwatch of_task_;
};

}  // namespace mchmc::detail
