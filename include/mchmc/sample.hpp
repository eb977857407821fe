#pragma once

#include <optional>
#include <string>
#include <utility>

#include <mchmc/control.hpp>
#include <mchmc/errors.hpp>
#include <mchmc/summary.hpp>

namespace mchmc {

/// Warms up, samples and summarises, and writes the job's `out` folder if it has one.
/// Throws InputError, RunError or one of their kinds.
Summary sample(const Job& job, const LogDensity& density = {}, const Control& control = {});

/// Finishes the run in a folder, to the same bits as if it had never stopped. A density that
/// sample() was given must be given again.
///
/// `changes` may set the clock, the hardware and where files now are: see resume_options(). Its
/// `steps` are sampled after the run would have ended.
Summary resume(const std::filesystem::path& folder, const Job& changes = {},
               const LogDensity& density = {}, const Control& control = {});

/// Throws the InputError that sample() would for the job's options, model or data, and runs
/// nothing.
void validate(const Job& job, const LogDensity& density = {});

/// sample() or resume() was cancelled, or reached `max_seconds`. A job's folder can be resumed.
class Stopped : public Cancelled {
 public:
  Stopped(const std::string& cause, std::optional<Summary> its_summary)
      : Cancelled(cause), summary(std::move(its_summary)) {}

  std::optional<Summary> summary;  // so far, if sampling had begun
};

/// The run ended well, and its folder could not be written.
class SaveError : public RunError {
 public:
  SaveError(const std::string& cause, Summary its_summary)
      : RunError(cause), summary(std::move(its_summary)) {}

  Summary summary;
};

}  // namespace mchmc
