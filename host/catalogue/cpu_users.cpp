// Compiled once for each instruction set.

#include "host/backend/cpu/pack_density.hpp"
#include "host/catalogue/compiled_densities.hpp"
#include "targets/compiler/interpreter/interpreter.hpp"

namespace mchmc::detail {
namespace {

constexpr std::array kUserEntries = {kCpuDensity<Interpreted>, kCpuDensity<Supplied>};

}  // namespace

template <DensityGroup Group, InstructionSet Set>
constinit const ByPrecision<CpuDensity>* const CpuDensities<Group, Set>::kEntries =
    kUserEntries.data();
template struct CpuDensities<DensityGroup::kUsers, kThisInstructionSet>;

}  // namespace mchmc::detail
