// Compiles a model file once, and fits it to several data sets that are in memory.
// Usage: many_fits examples/models/eight_schools.hpp

#include <algorithm>
#include <iostream>
#include <mchmc/mchmc.hpp>

namespace {

mchmc::DataArrays schools_with(const std::vector<double>& effects) {
  const std::vector<double> errors(effects.size(), 10);
  return {{"J", static_cast<double>(effects.size())}, {"y", effects}, {"sigma", errors}};
}

void print(const mchmc::Summary& summary) {
  for (const mchmc::Warning& warning : summary.warnings) {
    std::cerr << warning.message << '\n';
  }
  const mchmc::VariableInfo& last = summary.variables.back();
  std::cout << last.name << " has " << last.shape.front() << " entries; the best draw has ln p = "
            << *std::max_element(summary.log_densities.begin(), summary.log_densities.end())
            << ", and " << std::count(summary.diverged.begin(), summary.diverged.end(), true)
            << " diverged\n";
}

}  // namespace

int main(int count, char** words) {
  if (count != 2) {
    std::cerr << "usage: many_fits eight_schools.hpp\n";
    return 2;
  }
  try {
    const std::vector<std::vector<double>> data_sets = {{12, -3, 7}, {20, 4, 9, 15, 1}};
    const mchmc::CompiledModel model =
        mchmc::compile_model({.target = words[1], .data_arrays = schools_with(data_sets.front())});
    for (const std::vector<double>& effects : data_sets) {
      print(mchmc::sample(
          {.data_arrays = schools_with(effects), .init_values = {{"tau", 5}}, .draws = 10}, model));
    }
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
