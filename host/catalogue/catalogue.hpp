#pragma once

// The built-in targets, by name.

#include <string_view>
#include <vector>

#include "mchmc/host/backend/compiled_density.hpp"
#include "mchmc/targets/definition.hpp"

namespace mchmc::detail {

struct CatalogueEntry {
  TargetInfo info;
  TargetDefinition (*define)(const TargetOptions&);
  CompiledDensity density;
};

const std::vector<CatalogueEntry>& catalogue();

/// Throws InputError, with the nearest name, if there is no such target.
const CatalogueEntry& find_builtin(std::string_view name);

}  // namespace mchmc::detail
