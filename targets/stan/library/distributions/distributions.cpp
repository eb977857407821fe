#include "targets/stan/library/library.hpp"

namespace mchmc::detail::stan {

void add_distributions(Library& /*library*/) {}

}  // namespace mchmc::detail::stan
