#pragma once

#include <string>
#include <utility>
#include <vector>

#include "mchmc/control.hpp"
#include "mchmc/errors.hpp"
#include "mchmc/summary.hpp"

namespace mchmc {

/// Warms up, samples and summarises, and writes the job's `out` folder if it has one.
/// Throws InputError, RunError or one of its kinds.
Summary sample(const Job& job, const LogDensity& density = {}, const Control& control = {});

/// Throws the InputError that sample() would for the job's options, model or data, and runs
/// nothing.
void validate(const Job& job, const LogDensity& density = {});

/// The run ended well, and its folder could not be written.
class SaveError : public RunError {
 public:
  SaveError(const std::string& cause, Summary its_summary)
      : RunError(cause), summary(std::move(its_summary)) {}

  Summary summary;
};

}  // namespace mchmc
