#include "mchmc/host/catalogue/catalogue.hpp"

#include <fmt/core.h>

#include "mchmc/cuda/core/errors.hpp"
#include "mchmc/host/catalogue/compiled_builtins.hpp"
#include "mchmc/host/files/spelling.hpp"
#include "mchmc/targets/builtin.hpp"

namespace mchmc::detail {
namespace {

CompiledDensity compiled_density(int index, bool reports_position) {
  CompiledDensity density;
  density.reports_position = reports_position;
  density.cpu[0] = CpuBuiltins<kInstructionSets[0]>::kDensities[index];
#ifdef __x86_64__
  density.cpu[1] = CpuBuiltins<kInstructionSets[1]>::kDensities[index];
  density.cpu[2] = CpuBuiltins<kInstructionSets[2]>::kDensities[index];
#endif
#ifdef MCHMC_WITH_CUDA
  density.cuda = kCudaBuiltins[index];
#endif
  return density;
}

template <class... Targets>
std::vector<CatalogueEntry> entries_of(TargetList<Targets...> /*list*/) {
  int index = 0;
  return {CatalogueEntry{Targets::kInfo, Targets::define,
                         compiled_density(index++, !Reports<typename Targets::Density>)}...};
}

}  // namespace

const std::vector<CatalogueEntry>& catalogue() {
  static const std::vector<CatalogueEntry> entries = entries_of(BuiltinTargets{});
  return entries;
}

const CatalogueEntry& find_builtin(std::string_view name) {
  std::vector<std::string_view> names;
  for (const CatalogueEntry& entry : catalogue()) {
    if (entry.info.name == name) {
      return entry;
    }
    names.push_back(entry.info.name);
  }
  throw InputError(fmt::format("unknown target '{}'; the nearest is '{}' (see `mchmc targets`)",
                               name, nearest_word(name, names)));
}

}  // namespace mchmc::detail
