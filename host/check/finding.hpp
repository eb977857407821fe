#pragma once

// What all parts of `mchmc check` share: a verdict with its reason, and where those go.

#include <functional>
#include <string>

#include <mchmc/errors.hpp>
#include <mchmc/tools.hpp>
#include "host/backend/hardware.hpp"

namespace mchmc::detail {

using Verdict = CheckResult::Verdict;

struct Finding {
  Verdict verdict;
  std::string detail;
};

/// How far a GPU's numbers may be from the CPU's, as a share of their size. Its functions err by a
/// few last bits, and steps amplify that some hundredfold.
inline double tolerance_of(Precision precision) {
  constexpr double kOfFloat = 1e-3;
  constexpr double kOfDouble = 1e-10;
  return precision == Precision::kFloat ? kOfFloat : kOfDouble;
}

using CheckListener =
    std::function<void(const std::string& target, const std::string& what, const Finding&)>;

/// A kernel that cannot be built or run fails its own test, and leaves the others to be tried.
inline Finding failing_on_errors(const std::function<Finding()>& test) {
  try {
    return test();
  } catch (const RunError& error) {
    return {Verdict::kFailed, error.what()};
  }
}

}  // namespace mchmc::detail
