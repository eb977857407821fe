#include "host/backend/gpu/cuda_density.cuh"
#include "host/catalogue/compiled_densities.hpp"
#include "targets/compiler/interpreter/interpreter.hpp"

namespace mchmc::detail {
namespace {

constexpr std::array kCompiled = {cuda_density<Interpreted>(), cuda_density<Supplied>()};

}  // namespace

template <DensityGroup Group>
const ByPrecision<CudaDensity>* const CudaDensities<Group>::kEntries = kCompiled.data();
template struct CudaDensities<DensityGroup::kUsers>;

}  // namespace mchmc::detail
