#include "host/catalogue/catalogue.hpp"

#include <fmt/format.h>

#include <utility>

#include <mchmc/errors.hpp>
#include "host/catalogue/compiled_densities.hpp"
#include "host/files/spelling.hpp"
#include "targets/builtin.hpp"

namespace mchmc::detail {
namespace {

template <DensityGroup Group>
CompiledDensity compiled_density(int index, bool reports_position) {
  CompiledDensity density;
  density.reports_position = reports_position;
  density.cpu[0] = CpuDensities<Group, kInstructionSets[0]>::kEntries[index];
#ifdef __x86_64__
  density.cpu[1] = CpuDensities<Group, kInstructionSets[1]>::kEntries[index];
  density.cpu[2] = CpuDensities<Group, kInstructionSets[2]>::kEntries[index];
#endif
  density.cuda = {Group, index};
  return density;
}

template <class Builtin>
Unconstrain unconstrain_of() {
  if constexpr (Reports<typename Builtin::Density>) {
    return Builtin::unconstrain;
  } else {
    return copy_given_values;
  }
}

template <class... Targets, int... Indices>
std::vector<CatalogueEntry> entries_at(std::integer_sequence<int, Indices...> /*indices*/) {
  return {CatalogueEntry{
      Targets::kInfo, Targets::define,
      compiled_density<DensityGroup::kBuiltins>(Indices, !Reports<typename Targets::Density>),
      unconstrain_of<Targets>()}...};
}

template <class... Targets>
std::vector<CatalogueEntry> entries_of(TargetList<Targets...> /*list*/) {
  return entries_at<Targets...>(std::make_integer_sequence<int, sizeof...(Targets)>{});
}

}  // namespace

const std::vector<CatalogueEntry>& catalogue() {
  static const std::vector<CatalogueEntry> entries = entries_of(BuiltinTargets{});
  return entries;
}

CompiledDensity interpreted_density() {
  return compiled_density<DensityGroup::kUsers>(0, false);
}

CompiledDensity supplied_density() {
  return compiled_density<DensityGroup::kUsers>(1, true);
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
