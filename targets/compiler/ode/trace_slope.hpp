#pragma once

#include "targets/compiler/ode/system.hpp"

namespace mchmc::detail {

/// The nodes that a slope has left, with placeholders for its arguments.
struct SlopeTrace {
  NodePointer arguments;  // the time, and then the states
  View slope;
  View first_state;
};

struct TracedOde {
  Loop first_state;
  Loop slope;
  std::vector<View> outer_entries;  // that those read: the given numbers after the settings
};

/// It changes no node, so threads may share those that they capture. Throws InputError for an
/// operation on the arguments that has no form in scalars.
TracedOde in_scalars(const SlopeTrace& trace);

}  // namespace mchmc::detail
