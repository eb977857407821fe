#include "host/backend/backend.hpp"

#include <numeric>
#include "host/backend/batched.hpp"
#include "host/backend/cpu/cpu_backend.hpp"
#include "host/backend/gpu/cuda_module.hpp"
#include "host/backend/sharded.hpp"

namespace mchmc::detail {

std::vector<int> numbers_from(int first, int count) {
  std::vector<int> numbers(count);
  std::iota(numbers.begin(), numbers.end(), first);
  return numbers;
}

std::unique_ptr<Backend> make_backend(const BackendSetup& whole) {
  const bool is_shared_out = whole.group != nullptr && whole.group->size() > 1;
  const BackendSetup setup = is_shared_out ? own_share(whole) : whole;
  std::unique_ptr<Backend> backend = setup.hardware.kind == BackendKind::kCuda
                                         ? cuda_module().make_backend(setup)
                                         : make_cpu_backend(setup);
  backend->share(Shared::kTargetReals, setup.target.reals);
  backend->share(Shared::kCentre, std::vector<double>(setup.layout.reported.count));
  backend->share(Shared::kInverseScale, std::vector<double>(setup.layout.reported.count, 1));
  if (setup.density.batched) {
    backend = with_batched_density(std::move(backend), setup);
  }
  return is_shared_out ? with_other_processes(std::move(backend), setup) : std::move(backend);
}

}  // namespace mchmc::detail
