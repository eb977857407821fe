#include "host/catalogue/catalogue.hpp"

#include <fmt/format.h>

#include <utility>

#include <mchmc/errors.hpp>
#include "host/catalogue/compiled_densities.hpp"
#include "targets/builtin.hpp"
#include "targets/compiler/interpreter/interpreter.hpp"
#include "targets/spelling.hpp"
#include "targets/type_name.hpp"

namespace mchmc::detail {
namespace {

template <DensityGroup Group, class D>
CompiledDensity compiled_density(int index) {
  CompiledDensity density;
  density.reports_position = !Reports<D>;
  density.cpu[0] = CpuDensities<Group, kInstructionSets[0]>::kEntries[index];
#ifdef __x86_64__
  density.cpu[1] = CpuDensities<Group, kInstructionSets[1]>::kEntries[index];
  density.cpu[2] = CpuDensities<Group, kInstructionSets[2]>::kEntries[index];
#endif
  density.cuda = CudaDensity{{Group, index}, name_of_type(typeid(D))};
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
  return {
      CatalogueEntry{Targets::kInfo, Targets::define,
                     compiled_density<DensityGroup::kBuiltins, typename Targets::Density>(Indices),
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
  CompiledDensity density =
      compiled_density<kInterpretedKey.group, Interpreted>(kInterpretedKey.index);
  density.device_program = [](const TargetDefinition& target, int lanes, Precision precision) {
    return device_program(target.kernels, target.reals, target.integers, lanes,
                          precision == Precision::kFloat);
  };
  return density;
}

CompiledDensity supplied_density() {
  return compiled_density<kSuppliedKey.group, Supplied>(kSuppliedKey.index);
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
