#pragma once

// The host's side of a target: it owns the constants that the density's kernels view.

#include <cmath>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "cuda/chain/density.hpp"
#include "targets/compiler/centring/centring.hpp"
#include "targets/cost.hpp"
#include "targets/data.hpp"
#include "targets/entry_names.hpp"
#include "targets/kit/generated.hpp"
#include "targets/kit/unconstrain.hpp"
#include "targets/variables.hpp"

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
  // What the density's kernels are given.
  int dimension = 0;
  int workspace = 0;  // values a chain, for the density's own use during a call
  std::vector<double> reals;
  std::vector<int> integers;

  KernelSource kernels;  // of a compiled model
  Cost cost;
  double log_density_constant = 0;  // that the kernels leave out, so that ln p keeps its digits
  double ode_tolerance = HUGE_VAL;  // the tightest relative one of any ODE that they solve

  std::vector<VariableInfo> variables;
  EntryNames names;                      // of their entries, which are the reported values
  std::vector<TrueMoments> truth;        // of the reported values; empty if unknown
  EntryNames coordinates;                // their names, unless those are the reported values'
  std::vector<std::string> transformed;  // parameters whose coordinates are not their values
  KitConstraints constraints;            // of a model of the kit
  Generated generated;

  std::vector<std::string> non_finite_data;  // that a model read, as clues for an error
  Remarks remarks;
  std::vector<DataInfo> data;                            // that the model read
  std::map<std::string, std::vector<std::string>> axes;  // see Summary::axes
  bool reports_independent_normals = false;
  bool is_judged_by_means = false;  // in studies, which else judge the second moments
  bool has_own_gradient = false;    // whether the user wrote any of it
  bool is_traced = false;  // from a user's model, whose program the integers and reals then hold
  bool has_data = false;   // from the user
  /// The generated variables that get only a mean and an sd, unless the job watches them.
  std::vector<std::string> without_figures;
  std::vector<std::string> included_files;  // of a Stan program
  std::vector<FixedPrior> fixed_priors;
  std::vector<std::string> with_improper_prior;  // the unbounded parameters that have no prior
  /// Of a model with a hierarchy. Loading makes a second target of it.
  std::optional<CentredForm> centred_form;

  void adopt(DensityProgram density) {
    is_traced = true;
    workspace = density.program.workspace;
    reals = std::move(density.program.reals);
    integers = std::move(density.program.integers);
    kernels = std::move(density.kernels);
    cost = density.cost;
  }

  bool has_ode() const { return std::isfinite(ode_tolerance); }

  /// Reports this variable next. All its entries have the same true moments, if any.
  void add(VariableInfo variable, const std::optional<TrueMoments>& moments = {}) {
    const std::size_t first = names.size();
    names.add(variable);
    if (moments) {
      truth.insert(truth.end(), names.size() - first, *moments);
    }
    variables.push_back(std::move(variable));
  }

  void add_vector(std::string name, int count, const std::optional<TrueMoments>& moments = {}) {
    add({std::move(name), {count}}, moments);
  }

  void add_scalar(std::string name, const std::optional<TrueMoments>& moments = {}) {
    add({std::move(name)}, moments);
  }
};

/// The map from values to coordinates. `values` holds all reported values, with NaN for each
/// variable that is not given. The coordinates of those stay as they are in `x`. A value outside
/// its support throws InputError, or leaves a coordinate that is not finite.
using Unconstrain = void (*)(const TargetDefinition& target, std::span<const double> values,
                             std::span<double> x);

/// Sets a coordinate from its value, if that is given.
template <class Map>
void set_if_given(double value, double& coordinate, Map map) {
  if (!std::isnan(value)) {
    coordinate = map(value);
  }
}

/// For a target whose first reported values are its coordinates.
inline void copy_given_values(const TargetDefinition& /*target*/, std::span<const double> values,
                              std::span<double> x) {
  for (std::size_t i = 0; i < x.size(); ++i) {
    set_if_given(values[i], x[i], std::identity());
  }
}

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
/// define() throws InputError for data or a size that it cannot use. If the density reports other
/// values than its coordinates, the target also has the Unconstrain function unconstrain().
template <class T>
concept BuiltinTarget = Density<typename T::Density> && requires(const TargetOptions& options) {
  { T::kInfo } -> std::convertible_to<TargetInfo>;
  { T::define(options) } -> std::same_as<TargetDefinition>;
};

}  // namespace mchmc::detail
