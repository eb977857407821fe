#pragma once

#include "cuda/chain/product.hpp"
#include "host/backend/compiled_density.hpp"
#include "targets/compiler/generator/library_functions.hpp"

namespace mchmc::detail {

/// The work of one CPU thread, as compiled for one instruction set.
template <class T>
struct TileKernels {
  /// The most products that one call of `sum` takes.
  static constexpr int kMaxProducts = 64;

  int tile_width;
  void (*apply)(const EnsembleView<T>&, const CpuDensity<T>&, const Operation&, int tile);
  void (*sum)(const StateTable<T>&, const Product* products, int count, const Filter&,
              double* totals);
  LibraryFunctions<T> functions;
};

/// Constant data, so that looking at it runs no instruction that this CPU may lack.
template <InstructionSet Set>
struct CompiledTileKernels {
  static const ByPrecision<TileKernels> kKernels;
};

}  // namespace mchmc::detail
