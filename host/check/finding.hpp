#pragma once

// What all parts of `mchmc check` share: a verdict with its reason, and where those go.

#include <functional>
#include <string>

#include <mchmc/errors.hpp>
#include <mchmc/tools.hpp>

namespace mchmc::detail {

using Verdict = CheckResult::Verdict;

struct Finding {
  Verdict verdict;
  std::string detail;
};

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
