#pragma once

#include "host/backend/compiled_density.hpp"

namespace mchmc::detail {

/// The kernels that are compiled with the library. host/catalogue defines them, beside the
/// densities.
template <DensityGroup Group, class T>
struct GeneralKernels {
  static void apply(const EnsembleView<T>& ensemble, const Operation& operation, int density,
                    int lanes, CUstream_st* stream);
};

template <class T>
void launch_general_kernel(const EnsembleView<T>& ensemble, const Operation& operation,
                           CatalogueKey density, int lanes, CUstream_st* stream) {
  constexpr std::array kOfGroups = {GeneralKernels<DensityGroup::kBuiltins, T>::apply,
                                    GeneralKernels<DensityGroup::kUsers, T>::apply,
                                    GeneralKernels<DensityGroup::kOdes, T>::apply};
  kOfGroups[static_cast<int>(density.group)](ensemble, operation, density.index, lanes, stream);
}

}  // namespace mchmc::detail
