#pragma once

// The module mchmc._core: the library's public interface, as far as the package needs it.

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <mchmc/mchmc.hpp>

namespace mchmc::python {

namespace nb = nanobind;

/// The library copies a density without the GIL. So its functions only borrow their callbacks, and
/// Python must keep those alive.
struct Density {
  LogDensity density = {};
};

/// A NumPy array that takes the numbers over.
nb::object to_numpy(std::vector<double> numbers);

/// A file's name or a word of the data may not be UTF-8.
nb::str to_str(std::string_view text);

void bind_jobs(nb::module_& module);
void bind_densities(nb::module_& module);
void bind_runs(nb::module_& module);

}  // namespace mchmc::python
