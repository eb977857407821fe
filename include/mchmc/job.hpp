#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include <mchmc/variables.hpp>

namespace mchmc {

/// What to sample, and how. A member that is left empty takes its default. All but those that hold
/// numbers in memory are the command line's options of the same names.
///
/// Set members by name, here and in the other public structs. Later versions add members between
/// them, and keep their order.
struct Job {
  /// A built-in's name, a Stan program or a model file. Beside a LogDensity, a label.
  std::optional<std::string> target = {};
  std::optional<std::filesystem::path> data = {};
  /// Further files, which are joined to the first.
  std::vector<std::filesystem::path> more_data = {};
  /// Data in memory, which is joined to any files. Like a LogDensity, it is not stored with a run.
  DataArrays data_arrays = {};
  std::optional<std::int64_t> dim = {};
  std::optional<double> kappa = {};
  std::optional<std::filesystem::path> truth = {};

  std::optional<std::string> sampler = {};
  std::optional<std::string> hamiltonian = {};  // a number q, or a name
  std::optional<std::string> integrator = {};
  std::optional<std::int64_t> chains = {};
  std::optional<std::uint64_t> seed = {};
  std::optional<std::filesystem::path> init = {};
  /// Starts in memory, in place of `init`: the values of some or all parameters. One that has a
  /// further, first axis gives each chain its own.
  DataArrays init_values = {};
  /// Or unconstrained coordinates: one point for all chains, or chain after chain.
  std::vector<double> init_points = {};
  std::optional<double> accuracy = {};
  std::optional<std::int64_t> steps = {};
  /// Names such as "mu,theta[0]". Only these values decide when the run stops, and get error bars.
  std::optional<std::string> watch = {};

  std::optional<std::int64_t> warmup = {};
  std::optional<std::string> tuning = {};
  std::optional<std::string> preconditioner = {};
  std::optional<std::string> centring = {};
  std::optional<std::string> tempering = {};
  std::optional<double> step_size = {};
  std::optional<double> decoherence_length = {};

  std::optional<std::string> backend = {};
  std::optional<std::int64_t> device = {};
  std::optional<std::int64_t> threads = {};
  std::optional<std::int64_t> lanes = {};
  std::optional<std::string> precision = {};
  std::optional<std::string> engine = {};

  std::optional<std::int64_t> draws = {};
  /// In place of `draws`: about this many of all chains together, however many those are.
  std::optional<std::int64_t> total_draws = {};
  std::optional<std::string> keep = {};
  std::optional<std::string> draws_format = {};
  std::optional<std::filesystem::path> out = {};
  std::optional<bool> force = {};
  std::optional<double> checkpoint_seconds = {};
  std::optional<double> max_seconds = {};
};

}  // namespace mchmc
