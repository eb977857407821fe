#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace mchmc {

/// What to sample, and how. Each member is the command line's option of the same name, and one
/// that is left empty takes its default.
///
/// Set members by name, here and in the other public structs. Later versions add members between
/// them, and keep their order.
struct Job {
  /// A built-in's name or a model file. Beside a LogDensity, a label.
  std::optional<std::string> target = {};
  std::optional<std::filesystem::path> data = {};
  /// The files that a repeated --data joins to the first.
  std::vector<std::filesystem::path> more_data = {};
  std::optional<std::int64_t> dim = {};
  std::optional<double> kappa = {};
  std::optional<std::filesystem::path> truth = {};

  std::optional<std::string> sampler = {};
  std::optional<std::string> hamiltonian = {};  // a number q, or a name
  std::optional<std::string> integrator = {};
  std::optional<std::int64_t> chains = {};
  std::optional<std::uint64_t> seed = {};
  std::optional<std::filesystem::path> init = {};
  std::optional<double> accuracy = {};
  std::optional<std::int64_t> steps = {};

  std::optional<std::int64_t> warmup = {};
  std::optional<std::string> tuning = {};
  std::optional<std::string> preconditioner = {};
  std::optional<double> step_size = {};
  std::optional<double> decoherence_length = {};

  std::optional<std::string> backend = {};
  std::optional<std::int64_t> device = {};
  std::optional<std::int64_t> threads = {};
  std::optional<std::int64_t> lanes = {};
  std::optional<std::string> precision = {};

  std::optional<std::int64_t> draws = {};
  std::optional<std::string> keep = {};
  std::optional<std::string> draws_format = {};
  std::optional<std::filesystem::path> out = {};
  std::optional<bool> force = {};
  std::optional<double> checkpoint_seconds = {};
  std::optional<double> max_seconds = {};
};

}  // namespace mchmc
