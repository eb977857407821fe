#include "host/catalogue/general_kernels.cuh"

namespace mchmc::detail {

template struct GeneralKernels<DensityGroup::kBuiltins, float>;

}  // namespace mchmc::detail
