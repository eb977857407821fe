#include <mchmc/version.hpp>

namespace mchmc {

std::string version() {
  return MCHMC_VERSION;
}

}  // namespace mchmc
