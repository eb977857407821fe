#pragma once

#include <utility>

#include "host/backend/backend.hpp"

namespace mchmc::detail {

/// The kernels' view of an ensemble, before a back end has given it memory.
template <class T>
EnsembleView<T> unbound_view(const BackendSetup& setup, int tile_width) {
  EnsembleView<T> view{};
  view.state = {nullptr, setup.layout.row_count, setup.own_chains, tile_width};
  view.layout = setup.layout;
  view.seed = setup.seed;
  view.first_chain = setup.first_chain;
  view.real_count = static_cast<int>(setup.target.reals.size());
  view.integer_count = static_cast<int>(setup.target.integers.size());
  view.constants.target.dimension = setup.target.dimension;
  view.constants.preconditioner.dimension = setup.layout.dimension;
  return view;
}

inline std::size_t histogram_size(const Layout& layout) {
  return static_cast<std::size_t>(layout.sizes.watched) * kBins;
}

/// A shared array as kernels read it.
template <class T>
std::vector<T> stored_form(const EnsembleView<T>& view, Shared array,
                           std::span<const double> values) {
  const int d = view.layout.dimension;
  if (array != Shared::kPreconditioner || std::ssize(values) <= d) {
    return {values.begin(), values.end()};
  }
  const auto entry = [&](int row, int column) { return static_cast<T>(values[column * d + row]); };
  std::vector<T> stored;
  append_padded_columns(stored, d, d, entry);
  append_padded_columns(stored, d, d, [&](int row, int column) { return entry(column, row); });
  return stored;
}

inline PreconditionerKind preconditioner_kind_of(std::size_t entries, int dimension) {
  if (std::cmp_greater(entries, dimension)) {
    return PreconditionerKind::kDense;
  }
  return entries > 0 ? PreconditionerKind::kDiagonal : PreconditionerKind::kNone;
}

template <class T>
void bind(EnsembleView<T>& view, Shared array, const T* values, std::size_t size) {
  switch (array) {
    case Shared::kTargetReals:
      view.constants.target.reals = values;
      break;
    case Shared::kCentre:
      view.constants.centre = values;
      break;
    case Shared::kInverseScale:
      view.constants.inverse_scale = values;
      break;
    case Shared::kArgument:
      view.constants.argument = values;
      break;
    case Shared::kTempering:
      view.constants.tempering = size > 0 ? values : nullptr;
      break;
    case Shared::kPreconditioner:
      view.constants.preconditioner.entries = values;
      view.constants.preconditioner.kind = preconditioner_kind_of(size, view.layout.dimension);
      break;
    case Shared::kDirections:
      view.constants.preconditioner.directions = values;
      view.constants.preconditioner.direction_blocks =
          static_cast<int>(size / kDirectionsPerBlock / (view.layout.dimension + 1));
      break;
    case Shared::kCount:
      break;
  }
  if (PreconditionerView<T>& shared = view.constants.preconditioner;
      shared.kind == PreconditionerKind::kDiagonal || shared.kind == PreconditionerKind::kLowRank) {
    shared.kind =
        shared.direction_blocks > 0 ? PreconditionerKind::kLowRank : PreconditionerKind::kDiagonal;
  }
}

}  // namespace mchmc::detail
