#pragma once

#include <string>

#include <mchmc/progress.hpp>
#include "host/ensemble/ensemble.hpp"
#include "host/run/stopwatch.hpp"

namespace mchmc::detail {

/// While it lives, measures a stretch of a run and passes its progress on.
class Phase {
 public:
  Phase(Ensemble& ensemble, std::string_view name, std::optional<std::int64_t> total_steps,
        const ProgressListener& listener);
  ~Phase();
  Phase(const Phase&) = delete;
  Phase& operator=(const Phase&) = delete;

  std::int64_t gradients_per_chain() const { return ensemble_.gradients() - first_gradient_; }
  double seconds() const { return stopwatch_.seconds(); }

 private:
  Ensemble& ensemble_;
  std::string hardware_;
  std::optional<std::int64_t> total_steps_;
  std::int64_t first_step_;
  std::int64_t first_gradient_;
  Stopwatch stopwatch_;
};

}  // namespace mchmc::detail
