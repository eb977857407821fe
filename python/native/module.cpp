#include <omp.h>

#include <memory>

#include "python/native/bindings.hpp"

namespace mchmc::python {

nb::object to_numpy(std::vector<double> numbers) {
  auto held = std::make_unique<std::vector<double>>(std::move(numbers));
  const nb::capsule owner(held.get(), [](void* pointer) noexcept {
    delete static_cast<std::vector<double>*>(pointer);
  });
  std::vector<double>& owned = *held.release();
  return nb::ndarray<nb::numpy, double>(owned.data(), {owned.size()}, owner).cast();
}

nb::str to_str(std::string_view text) {
  return nb::steal<nb::str>(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace"));
}

}  // namespace mchmc::python

NB_MODULE(_core, module) {  // NOLINT(performance-unnecessary-value-param)
  using namespace mchmc::python;
  nb::set_leak_warnings(false);  // A thread or a traceback may hold a run's objects to the end.
  const nb::exception<mchmc::InputError> input_error(module, "InputError");
  const nb::exception<mchmc::RunError> run_error(module, "RunError");
  module.attr("VERSION") = std::string(mchmc::version());
  module.attr("CUDA_MAJOR") = MCHMC_CUDA_MAJOR;
  module.def("end_idle_threads", [] { omp_pause_resource_all(omp_pause_soft); });
  bind_jobs(module);
  bind_densities(module);
  bind_runs(module);
}
