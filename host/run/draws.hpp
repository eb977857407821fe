#pragma once

#include <filesystem>
#include <string>

#include "mchmc/host/ensemble/ensemble.hpp"

namespace mchmc::detail {

/// The chains' reported values and weights at chosen steps, in the precision of the run.
class Draws {
 public:
  Draws(int chains, int parameters, Precision precision);

  /// Throws InputError if this many draws a chain fit neither the memory nor the folder's disk.
  void require_room(std::int64_t count, const std::optional<std::filesystem::path>& folder) const;

  /// The draws a chain that take a quarter of the memory.
  std::int64_t room() const;

  void add(Ensemble& ensemble, const Dynamics& dynamics);

  std::int64_t count() const { return static_cast<std::int64_t>(values_.size()); }
  bool are_weighted() const { return !weights_.empty(); }

  /// Chain after chain.
  std::vector<double> values() const { return decoded(values_); }
  std::vector<double> weights() const { return decoded(weights_); }

  /// As .npy files of shape (chains, draws, parameters) and (chains, draws).
  void write_values(const std::filesystem::path& path) const;
  void write_weights(const std::filesystem::path& path) const;

 private:
  double bytes_per_draw() const;
  std::string encoded(const std::vector<double>& numbers) const;
  std::vector<double> decoded(const std::vector<std::string>& snapshots) const;
  std::string bytes_of_chain(int chain, const std::vector<std::string>& snapshots) const;
  void write(const std::filesystem::path& path, const std::vector<std::int64_t>& shape,
             const std::vector<std::string>& snapshots) const;

  int chains_;
  int parameters_;
  std::size_t number_size_;
  // The bytes of each draw, chain after chain.
  std::vector<std::string> values_;
  std::vector<std::string> weights_;
};

}  // namespace mchmc::detail
