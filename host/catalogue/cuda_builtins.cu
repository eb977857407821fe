#include "mchmc/host/backend/gpu/cuda_density.cuh"
#include "mchmc/host/catalogue/compiled_builtins.hpp"
#include "mchmc/targets/builtin.hpp"

namespace mchmc::detail {
namespace {

template <class... Targets>
constexpr auto compile(TargetList<Targets...> /*list*/) {
  return std::array{kCudaDensity<typename Targets::Density>...};
}

constexpr auto kCompiled = compile(BuiltinTargets{});

}  // namespace

const ByPrecision<CudaDensity>* const kCudaBuiltins = kCompiled.data();

}  // namespace mchmc::detail
