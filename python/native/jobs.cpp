#include <algorithm>

#include "python/native/bindings.hpp"

namespace mchmc::python {
namespace {

using Numbers = nb::ndarray<const double, nb::c_contig, nb::device::cpu>;

DataArray array_of(const Numbers& numbers, std::vector<std::string> words = {}) {
  std::vector<int> shape;
  for (std::size_t axis = 0; axis < numbers.ndim(); ++axis) {
    shape.push_back(static_cast<int>(numbers.shape(axis)));
  }
  DataArray array(std::move(shape), {numbers.data(), numbers.data() + numbers.size()});
  array.words = std::move(words);
  return array;
}

/// Its numbers, its shape and its words.
nb::tuple parts_of(DataArray array) {
  return nb::make_tuple(to_numpy(std::move(array.values)), array.shape, array.words);
}

void set_data_files(Job& job, const std::vector<std::filesystem::path>& files) {
  if (!files.empty()) {
    job.data = files.front();
    job.more_data.assign(files.begin() + 1, files.end());
  }
}

nb::dict data_of(const Job& job) {
  DataArrays arrays;
  {
    const nb::gil_scoped_release released;
    arrays = load_data(job);
  }
  nb::dict found;
  for (auto& [name, array] : arrays) {
    found[to_str(name)] = parts_of(std::move(array));
  }
  return found;
}

std::vector<std::string> option_keys() {
  std::vector<std::string> keys;
  for (const OptionInfo& option : list_options()) {
    keys.push_back(option.key);
  }
  return keys;
}

bool takes_table(const std::string& target) {
  return std::ranges::any_of(list_targets(), [&](const BuiltinInfo& builtin) {
    return builtin.name == target && builtin.takes_table;
  });
}

bool can_use_gpu() {
  try {
    const CompiledModel model = compile_model({.target = list_targets().front().name});
    model.evaluate(std::vector<double>(model.dimension()),
                   {.backend = "cuda", .engine = "interpreter"});
  } catch (const std::runtime_error&) {
    return false;
  }
  return true;
}

}  // namespace

void bind_jobs(nb::module_& module) {
  nb::class_<Job>(module, "Job")
      .def(nb::init())
      .def_prop_ro("has_draws", [](const Job& job) { return job.draws || job.total_draws; })
      .def_ro("accuracy", &Job::accuracy)
      .def_ro("out", &Job::out)
      .def("set", set_option)
      .def("set_data_files", set_data_files)
      .def("add_data",
           [](Job& job, const std::string& name, const Numbers& numbers,
              std::vector<std::string> words) {
             job.data_arrays[name] = array_of(numbers, std::move(words));
           })
      .def("add_start", [](Job& job, const std::string& name,
                           const Numbers& numbers) { job.init_values[name] = array_of(numbers); })
      .def("set_start_points",
           [](Job& job, const Numbers& numbers) { job.init_points = array_of(numbers).values; });
  module.def("job_from", job_from);
  module.def("option_keys", option_keys);
  module.def("nearest_spelling", nearest_spelling);
  module.def("takes_table", takes_table);
  module.def("can_use_gpu", can_use_gpu);
  module.def("load_data", data_of);
  module.def("array_of_words", [](const std::string& name, const std::vector<std::string>& words) {
    return parts_of(array_of_words(name, words));
  });
}

}  // namespace mchmc::python
