#pragma once

// How many surveys a launch may log: see HistogramWriter.

#include <algorithm>
#include <vector>

#include "cuda/chain/advance.hpp"

namespace mchmc::detail {

template <class T>
double bytes_of_one_survey(const EnsembleView<T>& view) {
  return static_cast<double>(view.state.tiles()) * view.state.tile_width *
         padded(view.layout.reported.count) * sizeof(float);
}

template <class T>
int most_logged_surveys(const EnsembleView<T>& view) {
  constexpr double kWantedBytes = 64 << 20;
  return static_cast<int>(std::clamp(kWantedBytes / bytes_of_one_survey(view), 1.0, 1024.0));
}

template <class T>
double survey_log_bytes(const EnsembleView<T>& view) {
  return most_logged_surveys(view) * bytes_of_one_survey(view);
}

inline bool fills_histograms_at(const Recording& recording, std::uint64_t move) {
  return recording.is_surveyed && recording.fills_histograms && recording.survey_spacing(move) > 0;
}

struct AdvancePiece {
  Advance advance;
  int surveys;  // that fill histograms
};

/// Pieces that together take the same steps, each with at most so many surveys.
inline std::vector<AdvancePiece> cut_by_surveys(const Advance& whole, int most_surveys) {
  const Recording& recording = whole.recording;
  if (!recording.is_on || !recording.is_surveyed || !recording.fills_histograms) {
    return {{whole, 0}};
  }
  std::vector<AdvancePiece> pieces;
  Clock clock = whole.start;
  for (int step = 0; step < whole.steps; ++step) {
    if (pieces.empty() || pieces.back().surveys == most_surveys) {
      Advance& next = pieces.emplace_back(AdvancePiece{whole, 0}).advance;
      next.start = clock;
      next.steps = 0;
    }
    ++pieces.back().advance.steps;
    clock.tick(whole.pace);
    if (clock.is_between_moves(whole.pace) &&
        fills_histograms_at(recording, clock.moves(whole.pace))) {
      ++pieces.back().surveys;
    }
  }
  return pieces;
}

}  // namespace mchmc::detail
