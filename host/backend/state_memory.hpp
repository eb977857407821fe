#pragma once

#include "host/backend/memory.hpp"
#include "host/backend/view.hpp"

namespace mchmc::detail {

inline constexpr const char* kFewerChains = "use fewer --chains (Job::chains)";

inline MemoryUse histogram_memory(const Layout& layout, int copies) {
  return {"the histograms of " + std::to_string(layout.sizes.watched) + " reported values",
          static_cast<double>(histogram_size(layout)) * copies * sizeof(Count), ""};
}

/// What the table of a back end's chains takes, and the target's constants beside it.
template <class T>
std::vector<MemoryUse> state_memory(const EnsembleView<T>& view) {
  const double row = 1.0 * view.state.tiles() * view.state.tile_width * sizeof(T);
  const int workspace = view.layout.workspace.count;
  // A tile takes the same however few chains it holds.
  const bool can_shrink = view.state.tiles() > 1;
  return {{"the chains' state", row * (view.layout.row_count - workspace),
           can_shrink ? kFewerChains : ""},
          {"the model's intermediate values", row * workspace,
           can_shrink ? kFewerChains : "give the model fewer or smaller expressions"},
          {"the model's data",
           1.0 * view.real_count * sizeof(T) + 1.0 * view.integer_count * sizeof(int), ""}};
}

}  // namespace mchmc::detail
