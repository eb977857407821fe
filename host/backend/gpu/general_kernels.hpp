#pragma once

#include "host/backend/compiled_density.hpp"

namespace mchmc::detail {

/// Applies an operation by a kernel that was compiled with the library. It is defined in
/// host/catalogue, beside the densities.
template <class T>
void launch_general_kernel(const EnsembleView<T>& ensemble, const Operation& operation,
                           CatalogueKey density, int lanes, CUstream_st* stream);

}  // namespace mchmc::detail
