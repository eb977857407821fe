#pragma once

#include <stdexcept>

namespace mchmc {

/// The job or one of its files is wrong. The message names the line, or the member, as in
/// `Job::step_size`.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A valid job could not be finished.
class RunError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The caller ended the run: see Control.
class Cancelled : public RunError {
 public:
  using RunError::RunError;
};

}  // namespace mchmc
