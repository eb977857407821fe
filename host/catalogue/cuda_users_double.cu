#include "host/catalogue/general_kernels.cuh"

namespace mchmc::detail {

template struct GeneralKernels<DensityGroup::kUsers, double>;

}  // namespace mchmc::detail
