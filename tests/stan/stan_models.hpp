#pragma once

// Stan programs as targets, from a text or from the tests' own files.

#include <gmock/gmock.h>

#include "host/files/json.hpp"
#include "host/models/stan_file.hpp"
#include "tests/compiler/compiled.hpp"

namespace mchmc::testing {

inline std::shared_ptr<const detail::stan::Program> stan_program(const std::string& text) {
  const auto find_nothing = [](const auto& /*includer*/,
                               const std::string& name) -> detail::stan::SourceFile {
    throw InputError("there is no file " + name);
  };
  return detail::stan::read_program({"test.stan", text}, find_nothing);
}

inline detail::Target stan_target(const std::string& text,
                                  const std::optional<detail::NamedArrays>& data = {},
                                  const detail::stan::ModelOptions& options = {}) {
  return detail::kit_target(detail::stan::define_stan_model(stan_program(text), data, options));
}

/// It is empty if the program is accepted.
inline std::string stan_error(const std::string& text,
                              const std::optional<detail::NamedArrays>& data = {}) {
  try {
    stan_target(text, data);
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

inline std::filesystem::path stan_programs_folder() {
  return std::filesystem::path(MCHMC_SOURCE_DIR) / "tests/stan/programs";
}

/// The programs of a folder within that, as paths from there.
inline std::vector<std::string> stan_programs_in(const std::string& folder) {
  std::vector<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(stan_programs_folder() / folder)) {
    if (entry.path().extension() == ".stan") {
      names.push_back((std::filesystem::path(folder) / entry.path().filename()).string());
    }
  }
  std::ranges::sort(names);
  return names;
}

/// With the JSON file of its name as data, if there is one.
inline detail::Target target_of_stan_file(const std::string& name,
                                          const detail::stan::ModelOptions& options = {}) {
  std::filesystem::path path = stan_programs_folder() / name;
  const auto program = detail::read_stan_file(path);
  std::optional<detail::NamedArrays> data;
  if (std::filesystem::exists(path.replace_extension(".json"))) {
    data = detail::read_named_arrays(path);
  }
  return detail::kit_target(detail::stan::define_stan_model(program, data, options));
}

inline double log_density_at(const detail::Target& target, const std::vector<double>& point) {
  return evaluated(target, point).log_density + target.definition.log_density_constant;
}

}  // namespace mchmc::testing
