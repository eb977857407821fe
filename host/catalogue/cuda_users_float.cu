#include "host/catalogue/general_kernels.cuh"

namespace mchmc::detail {

template struct GeneralKernels<DensityGroup::kUsers, float>;

}  // namespace mchmc::detail
