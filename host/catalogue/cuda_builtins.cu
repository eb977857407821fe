#include "host/backend/gpu/cuda_density.cuh"
#include "host/catalogue/compiled_densities.hpp"
#include "targets/builtin.hpp"

namespace mchmc::detail {
namespace {

template <class... Targets>
constexpr auto compile(TargetList<Targets...> /*list*/) {
  return std::array{cuda_density<typename Targets::Density>()...};
}

constexpr auto kCompiled = compile(BuiltinTargets{});

}  // namespace

template <DensityGroup Group>
const ByPrecision<CudaDensity>* const CudaDensities<Group>::kEntries = kCompiled.data();
template struct CudaDensities<DensityGroup::kBuiltins>;

}  // namespace mchmc::detail
