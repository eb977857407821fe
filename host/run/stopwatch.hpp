#pragma once

#include <chrono>

namespace mchmc::detail {

/// It runs from when it is made.
class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(Time::now() - start_).count(); }

 private:
  using Time = std::chrono::steady_clock;

  Time::time_point start_ = Time::now();
};

}  // namespace mchmc::detail
