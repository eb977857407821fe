// Compiled once for each instruction set.

#include "host/backend/cpu/pack_density.hpp"
#include "host/catalogue/compiled_densities.hpp"
#include "targets/compiler/interpreter/interpreter.hpp"
#include "targets/compiler/primitives/facts.hpp"

namespace mchmc::detail {
namespace {

/// In double it also runs the programs of generated values.
using InterpretedWithDraws = InterpretedDensity<true, primitive::All>;

constexpr std::array kUserEntries = {kCpuDensity<InterpretedWithDraws>, kCpuDensity<Supplied>};

}  // namespace

template <DensityGroup Group, InstructionSet Set>
constinit const ByPrecision<CpuDensity>* const CpuDensities<Group, Set>::kEntries =
    kUserEntries.data();
template struct CpuDensities<DensityGroup::kUsers, kThisInstructionSet>;

}  // namespace mchmc::detail
