#pragma once

// The files of a run.

#include "host/run/draws.hpp"
#include "host/run/outcome.hpp"

namespace mchmc::detail {

inline constexpr const char* kCheckpointFile = "checkpoint";

/// Throws InputError if a file of the job, or another input, is one that a run in the job's folder
/// replaces, under whatever name.
void require_inputs_spared(const Job& job, std::vector<std::filesystem::path> other_inputs = {});

/// The right to write a run's folder, which one process has at a time.
class RunFolder {
 public:
  /// Creates the folder if need be. Throws InputError if it cannot be written, or is in use.
  explicit RunFolder(std::filesystem::path path);

  /// Throws InputError if it holds a run.
  void require_no_run() const;

  /// Removes the files of a run, and no others.
  void remove_run();

  /// The summary, the last values, a picture and any draws. Returns why there is no picture, if so.
  std::optional<std::string> write(const Outcome& outcome, const Draws& draws, DrawsFormat format);

 private:
  std::filesystem::path path_;
  OpenFile lock_;
};

}  // namespace mchmc::detail
