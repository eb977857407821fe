#pragma once

// The host's side of a target: it owns the constants that the density's kernels view.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cuda/chain/density.hpp"
#include "targets/data.hpp"

namespace mchmc::detail {

/// Reference moments of one reported value. Only error measures and tests read them.
struct TrueMoments {
  double second_moment;
  double variance_of_square;
  std::optional<double> mean;

  static TrueMoments of_normal(double mean, double variance) {
    return {mean * mean + variance, 2 * variance * variance + 4 * mean * mean * variance, mean};
  }
};

struct TargetDefinition {
  int dimension = 0;
  int workspace = 0;  // values a chain, for the density's own use during a call
  std::vector<double> reals;
  std::vector<int> integers;
  std::vector<std::string> names;            // of the reported values
  std::vector<TrueMoments> truth;            // of the reported values; empty if unknown
  std::vector<std::string> coordinates;      // their names, unless those are the reported values'
  std::vector<std::string> transformed;      // parameters whose coordinates are not their values
  std::vector<std::string> non_finite_data;  // that a model read, as clues for an error
  Remarks remarks;
  bool reports_independent_normals = false;
  bool is_judged_by_means = false;  // in studies, which else judge the second moments
  bool has_own_gradient = false;    // whether the user wrote any of it
  bool is_traced = false;  // from a user's model, whose program the integers and reals then hold

  /// Reports name[0] … name[count − 1] next.
  void add_vector(std::string_view name, int count, std::optional<TrueMoments> moments = {}) {
    for (int i = 0; i < count; ++i) {
      add_scalar(std::string(name) + '[' + std::to_string(i) + ']', moments);
    }
  }

  void add_scalar(std::string name, std::optional<TrueMoments> moments = {}) {
    names.push_back(std::move(name));
    if (moments) {
      truth.push_back(*moments);
    }
  }
};

enum class DataKind { kNone, kTable, kOptionalArrays };

/// What a target is called, and which options it takes.
struct TargetInfo {
  std::string_view name;
  std::string_view summary;
  int default_dimension = 0;  // 0 if the size cannot be chosen
  double default_kappa = 0;   // 0 if there is no condition number
  DataKind data = DataKind::kNone;
};

/// The options that TargetInfo asks for, with defaults filled in.
struct TargetOptions {
  int dimension = 0;
  double kappa = 0;
  NumberTable table;
  std::optional<NamedArrays> arrays;
};

/// A built-in target: a density, with what the host needs to set it up.
/// define() throws InputError for data or a size that it cannot use.
template <class T>
concept BuiltinTarget = Density<typename T::Density> && requires(const TargetOptions& options) {
  { T::kInfo } -> std::convertible_to<TargetInfo>;
  { T::define(options) } -> std::same_as<TargetDefinition>;
};

}  // namespace mchmc::detail
