#pragma once

// The built-in targets by name, and the two densities that serve users' own.

#include <string_view>
#include <vector>

#include "host/backend/compiled_density.hpp"
#include "targets/definition.hpp"

namespace mchmc::detail {

struct CatalogueEntry {
  TargetInfo info;
  TargetDefinition (*define)(const TargetOptions&);
  CompiledDensity density;
  Unconstrain unconstrain;
};

const std::vector<CatalogueEntry>& catalogue();

CompiledDensity interpreted_density();
CompiledDensity supplied_density();

/// Throws InputError, with the nearest name, if there is no such target.
const CatalogueEntry& find_builtin(std::string_view name);

}  // namespace mchmc::detail
