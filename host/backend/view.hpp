#pragma once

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
  return view;
}

template <class T>
void bind(EnsembleView<T>& view, Shared array, const T* values) {
  switch (array) {
    case Shared::kTargetReals:
      view.target.reals = values;
      break;
    case Shared::kCentre:
      view.centre = values;
      break;
    case Shared::kCount:
      break;
  }
}

}  // namespace mchmc::detail
