#pragma once

#include <mchmc/job.hpp>
#include "host/ensemble/ensemble.hpp"

namespace mchmc::detail {

/// Where a job asks its chains to begin.
struct Starts {
  std::string source;  // a file, a folder or a member of Job, for messages
  /// Coordinates, a point a row. But where some parameters are to start at random, it is a
  /// table_of_values(), since the map to coordinates may depend on those.
  NumberTable table;
  bool is_partial = false;
  /// An earlier run's points serve any number of chains, in turn. Otherwise there is one for each
  /// chain, or one for all.
  bool is_from_run = false;

  /// The number of chains that they call for, if any.
  std::optional<int> chains() const {
    return table.rows > 1 && !is_from_run ? std::optional(table.rows) : std::nullopt;
  }
};

/// From whichever of its members gives them. Throws InputError.
std::optional<Starts> read_starts(const Job& job, const Target& target);

}  // namespace mchmc::detail
