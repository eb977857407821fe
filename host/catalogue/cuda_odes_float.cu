#include "host/catalogue/general_kernels.cuh"

namespace mchmc::detail {

template struct GeneralKernels<DensityGroup::kOdes, float>;

}  // namespace mchmc::detail
