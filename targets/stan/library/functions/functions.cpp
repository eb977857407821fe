#include "targets/stan/library/library.hpp"

namespace mchmc::detail::stan {

void add_functions(Library& /*library*/) {}

}  // namespace mchmc::detail::stan
