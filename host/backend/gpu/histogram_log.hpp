#pragma once

// On a GPU, a launch writes its thinned points to a log (see HistogramWriter). This file sizes the
// log, and cuts an Advance into launches whose points fit it.

#include <algorithm>
#include <vector>

#include "cuda/chain/advance.hpp"

namespace mchmc::detail {

template <class T>
double bytes_of_one_point(const EnsembleView<T>& view) {
  return static_cast<double>(view.state.tiles()) * view.state.tile_width *
         padded(view.layout.sizes.watched) * sizeof(float);
}

template <class T>
int most_logged_points(const EnsembleView<T>& view) {
  constexpr double kWantedBytes = 64 << 20;
  constexpr double kMostPoints = 1024;
  return static_cast<int>(std::clamp(kWantedBytes / bytes_of_one_point(view), 1.0, kMostPoints));
}

template <class T>
double histogram_log_bytes(const EnsembleView<T>& view) {
  return most_logged_points(view) * bytes_of_one_point(view);
}

inline bool fills_histograms_at(const Recording& recording, std::uint64_t move) {
  return recording.takes_thinned_points && recording.fills_histograms &&
         recording.thinning_at(move) > 0;
}

struct AdvancePiece {
  Advance advance;
  int logged_points;  // the thinned points that it adds to the histograms
};

/// Pieces that together take the same steps as `whole`. Each logs at most `most_points` points.
inline std::vector<AdvancePiece> cut_by_logged_points(const Advance& whole, int most_points) {
  const Recording& recording = whole.recording;
  if (!recording.is_on || !recording.takes_thinned_points || !recording.fills_histograms) {
    return {{whole, 0}};
  }
  std::vector<AdvancePiece> pieces;
  Clock clock = whole.start;
  for (int step = 0; step < whole.steps; ++step) {
    if (pieces.empty() || pieces.back().logged_points == most_points) {
      pieces.push_back({whole, 0});
      Advance& next = pieces.back().advance;
      next.start = clock;
      next.steps = 0;
    }
    ++pieces.back().advance.steps;
    clock.tick(whole.pace);
    if (clock.is_between_moves(whole.pace) &&
        fills_histograms_at(recording, clock.moves(whole.pace))) {
      ++pieces.back().logged_points;
    }
  }
  return pieces;
}

}  // namespace mchmc::detail
