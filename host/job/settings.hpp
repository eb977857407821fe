#pragma once

// What a Job is resolved into, once. With Hardware, these are all that a run reads: they hold no
// words to look up, and nothing that is still to be decided before the chains exist.

#include <cstdint>
#include <filesystem>
#include <optional>
#include <vector>

#include "host/tuning/tuning.hpp"

namespace mchmc::detail {

struct SamplerSettings {
  TuningRequest tuning;
  bool centres;  // whether the chains move in the target's centred form
  int chains;
  std::uint64_t seed;
  std::optional<std::int64_t> steps;  // of sampling; without them, until the accuracy is met
};

enum class DrawsFormat { kNpy, kCsv };

struct OutputSettings {
  std::optional<std::filesystem::path> folder;
  bool replaces_run;  // that the folder holds
  double checkpoint_seconds;
  double max_seconds;  // may be infinite

  std::optional<std::int64_t> draws;  // of each chain, at least
  bool keeps_further_draws;           // where the run lasts longer than those take
  std::vector<int> kept;              // rising; generated values follow the reported ones
  bool keeps_statistics;              // each draw's ln p, and whether its move diverged
  DrawsFormat draws_format;
};

}  // namespace mchmc::detail
