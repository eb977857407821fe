#pragma once

#include <atomic>
#include <csignal>

namespace mchmc::python {

/// While it lives, the first Ctrl-C only sets a flag, so that a run stops between two pieces and
/// not within a callback. A second one goes on to Python.
class Interruption {
 public:
  /// Unless `catches`, it leaves the signal alone. So does one inside another.
  explicit Interruption(bool catches);
  ~Interruption();
  Interruption(const Interruption&) = delete;
  Interruption& operator=(const Interruption&) = delete;

  std::atomic<bool>& flag() { return catches_ ? caught : own_flag_; }

 private:
  static void handle(int signal);

  static inline std::atomic<bool> caught = false;
  static inline bool is_installed = false;
  static inline struct sigaction of_python = {};

  bool catches_;
  std::atomic<bool> own_flag_ = false;
};

}  // namespace mchmc::python
