#pragma once

#include <memory>
#include <string>
#include <vector>

#include <mchmc/job.hpp>
#include <mchmc/variables.hpp>

namespace mchmc {

namespace detail {
struct BoundModel;
struct ModelAccess;
struct TargetMaker;
}  // namespace detail

/// ln p and its gradient at some points.
struct DensityValues {
  std::vector<double> log_densities;    // one a point
  std::vector<double> gradients;        // point after point
  std::vector<std::string> notes = {};  // on the hardware and the engine
};

/// A density with its data, ready to run: a built-in target, a Stan program, a model of the kit, or
/// a BatchedDensity. compile_model() makes one. It never changes, and its copies are cheap.
///
/// A *point* is dimension() unconstrained coordinates, in which the chains move. *Values* are those
/// of the variables, as a run reports them. Bad arguments throw InputError.
class CompiledModel {
 public:
  int dimension() const;

  /// The parameters and what is derived or generated from them, in the order of a Summary.
  const std::vector<VariableInfo>& variables() const;

  /// Roughly the arithmetic operations that one gradient takes.
  double cost() const;

  /// For points that lie one after another. ln p includes the Jacobian of the constraints, and for
  /// a Stan program or a model of the kit all constants too. `hardware` may set `backend`,
  /// `device`, `threads`, `lanes`, `engine` and `precision`, which here is double by default. Its
  /// other members are not looked at.
  DensityValues evaluate(const std::vector<double>& points, const Job& hardware = {}) const;

  /// The values of all variables at a point. Random ones are drawn with the point as their seed.
  DataArrays constrain(const std::vector<double>& point) const;

  /// The point at which the parameters have these values. Derived variables are passed over.
  std::vector<double> unconstrain(const DataArrays& values) const;

 private:
  friend struct detail::ModelAccess;
  explicit CompiledModel(std::shared_ptr<const detail::BoundModel> bound)
      : bound_(std::move(bound)) {}

  std::shared_ptr<const detail::BoundModel> bound_;
};

/// A model that has been read and checked, and takes its data from each job. load_model_source()
/// makes one. It never changes, and its copies are cheap.
class ModelSource {
 private:
  friend struct detail::ModelAccess;
  explicit ModelSource(std::shared_ptr<const detail::TargetMaker> maker)
      : maker_(std::move(maker)) {}

  std::shared_ptr<const detail::TargetMaker> maker_;
};

}  // namespace mchmc
