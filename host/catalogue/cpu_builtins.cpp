// Compiled once for each instruction set.

#include "host/backend/cpu/pack_density.hpp"
#include "host/catalogue/compiled_densities.hpp"
#include "targets/builtin.hpp"

namespace mchmc::detail {
namespace {

template <class... Targets>
constexpr auto compile(TargetList<Targets...> /*list*/) {
  return std::array{kCpuDensity<typename Targets::Density>...};
}

constexpr auto kBuiltinEntries = compile(BuiltinTargets{});

}  // namespace

template <DensityGroup Group, InstructionSet Set>
constinit const ByPrecision<CpuDensity>* const CpuDensities<Group, Set>::kEntries =
    kBuiltinEntries.data();
template struct CpuDensities<DensityGroup::kBuiltins, kThisInstructionSet>;

}  // namespace mchmc::detail
