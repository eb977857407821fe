#pragma once

#include <utility>

#include "mchmc/host/backend/backend.hpp"

namespace mchmc::detail {

/// The kernels' view of an ensemble, before a back end has given it memory.
template <class T>
EnsembleView<T> unbound_view(const BackendSetup& setup, int tile_width) {
  EnsembleView<T> view{};
  view.state = {nullptr, setup.layout.row_count, setup.chains, tile_width};
  view.layout = setup.layout;
  view.seed = setup.seed;
  view.target.dimension = setup.target.dimension;
  view.preconditioner.dimension = setup.layout.dimension;
  return view;
}

inline std::size_t histogram_size(const Layout& layout) {
  return static_cast<std::size_t>(layout.reported.count) * kBins;
}

/// Of the state, and of this many copies of the histograms.
template <class T>
double bytes_needed(const EnsembleView<T>& view, int histogram_copies) {
  return static_cast<double>(view.state.size()) * sizeof(T) +
         static_cast<double>(histogram_size(view.layout)) * histogram_copies * sizeof(Count);
}

template <class T>
void bind(EnsembleView<T>& view, Shared array, const T* values, std::size_t size) {
  switch (array) {
    case Shared::kTargetReals:
      view.target.reals = values;
      break;
    case Shared::kCentre:
      view.centre = values;
      break;
    case Shared::kInverseScale:
      view.inverse_scale = values;
      break;
    case Shared::kPreconditioner:
      view.preconditioner.entries = values;
      view.preconditioner.kind = std::cmp_greater(size, view.layout.dimension)
                                     ? PreconditionerKind::kDense
                                 : size > 0 ? PreconditionerKind::kDiagonal
                                            : PreconditionerKind::kNone;
      break;
    case Shared::kCount:
      break;
  }
}

}  // namespace mchmc::detail
