// A density in Python, and the arrays that it exchanges with a run. The callbacks get addresses.

#include "python/native/bindings.hpp"

namespace mchmc::python {
namespace {

using NamedShapes = std::vector<std::pair<std::string, std::vector<int>>>;
using DeviceArray = nb::ndarray<nb::ro, nb::c_contig, nb::device::cuda>;

std::uintptr_t address_of(const void* pointer) {
  return reinterpret_cast<std::uintptr_t>(pointer);
}

std::vector<VariableInfo> variables_of(const NamedShapes& shapes) {
  std::vector<VariableInfo> variables;
  for (const auto& [name, shape] : shapes) {
    variables.push_back({name, shape});
  }
  return variables;
}

template <class T>
LogDensity batched(nb::handle callbacks, Memory memory, const NamedShapes& variables,
                   const NamedShapes& derived, int dimension) {
  BatchedDensity<T> density = {.dimension = dimension,
                               .memory = memory,
                               .evaluate = {},
                               .variables = variables_of(variables),
                               .derived = variables_of(derived),
                               .takes_any_number_of_chains = true};
  density.evaluate = [callbacks](const Batch<T>& batch) {
    const nb::gil_scoped_acquire acquired;
    callbacks.attr("evaluate")(batch.chains, address_of(batch.stream), address_of(batch.positions),
                               address_of(batch.log_densities), address_of(batch.gradients));
  };
  if (!derived.empty()) {
    density.derive = [callbacks](const DerivedBatch<T>& batch) {
      const nb::gil_scoped_acquire acquired;
      callbacks.attr("derive")(batch.chains, address_of(batch.stream), address_of(batch.positions),
                               address_of(batch.values));
    };
  }
  return density;
}

Density batched_density(nb::handle callbacks, int dimension, bool is_double, bool is_on_device,
                        const NamedShapes& variables, const NamedShapes& derived) {
  const Memory memory = is_on_device ? Memory::kDevice : Memory::kHost;
  const auto make = is_double ? batched<double> : batched<float>;
  return {make(callbacks, memory, variables, derived, dimension)};
}

/// A capsule of DLPack for a matrix on a GPU. It does not own the memory.
nb::object device_capsule(std::uintptr_t address, std::size_t rows, std::size_t columns,
                          bool is_double, int device) {
  // NOLINTNEXTLINE(performance-no-int-to-ptr): Python has only the address.
  void* first = reinterpret_cast<void*>(address);
  const nb::dlpack::dtype type = is_double ? nb::dtype<double>() : nb::dtype<float>();
  return nb::ndarray<>(first, {rows, columns}, {}, {}, type, nb::device::cuda::value, device)
      .cast(nb::rv_policy::reference);
}

/// Keeps the memory of a capsule alive.
struct DeviceResult {
  DeviceArray array;

  std::vector<std::size_t> shape() const {
    return {array.shape_ptr(), array.shape_ptr() + array.ndim()};
  }

  /// Of a floating-point number, and else 0.
  std::size_t number_size() const {
    const bool is_real =
        array.dtype() == nb::dtype<float>() || array.dtype() == nb::dtype<double>();
    return is_real ? array.itemsize() : 0;
  }
};

std::optional<DeviceResult> take_capsule(nb::handle capsule) {
  DeviceResult result;
  return nb::try_cast(capsule, result.array, false) ? std::optional(result) : std::nullopt;
}

}  // namespace

void bind_densities(nb::module_& module) {
  nb::class_<Density>(module, "Density").def(nb::init());
  module.def("batched_density", batched_density);
  nb::class_<DeviceResult>(module, "DeviceResult")
      .def_prop_ro("address", [](const DeviceResult& it) { return address_of(it.array.data()); })
      .def_prop_ro("shape", &DeviceResult::shape)
      .def_prop_ro("number_size", &DeviceResult::number_size);
  module.def("device_capsule", device_capsule);
  module.def("take_capsule", take_capsule);
}

}  // namespace mchmc::python
