#pragma once

// Chains that are shared out among processes. Every process runs the same host code on the same
// sums, so all of them take the same decisions.

#include "host/backend/backend.hpp"

namespace mchmc::detail {

/// Sets the setup's own chains to this process's share. Throws InputError if one would have none.
BackendSetup own_share(BackendSetup setup);

/// Makes the back end of one share look like that of all chains. allocate, copy_out and copy_in
/// still serve this process's chains alone.
std::unique_ptr<Backend> with_other_processes(std::unique_ptr<Backend> inner,
                                              const BackendSetup& share);

}  // namespace mchmc::detail
