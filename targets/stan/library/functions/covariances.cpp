// The covariance functions of Gaussian processes.

#include <fmt/format.h>

#include <numbers>

#include "targets/stan/library/functions/table.hpp"

namespace mchmc::detail::stan::functions {
namespace {

/// Each point is a row. With one set of points in the call, it is both sets.
struct KernelArguments {
  Value left;
  Value right;
  std::vector<Value> scales;  // sigma, and then any length scale and period
};

/// The kernel's own arguments are the last so many.
Formula covariance(int scale_count, Value (*kernel)(const KernelArguments&, Effects&)) {
  return [=](const Call& call) -> Quantity {
    const int first_scale = call.count() - scale_count;
    KernelArguments arguments = {as_matrix(call, 0), as_matrix(call, first_scale - 1), {}};
    const std::vector<int> shape = {arguments.left.rows(), arguments.right.rows()};
    if (size_of(shape) == 0) {
      return Quantity::filled(0, shape);
    }
    const int dimensions = arguments.left.columns();
    if (arguments.right.columns() != dimensions || dimensions == 0) {
      throw InputError(fmt::format("the points must have one positive size, not {} and {}",
                                   dimensions, arguments.right.columns()));
    }
    for (int k = first_scale; k < call.count(); ++k) {
      if (!call.shape(k).empty() && call.shape(k)[0] != dimensions) {
        throw InputError(fmt::format("there are {} length scales for {} dimensions",
                                     call.shape(k)[0], dimensions));
      }
      arguments.scales.push_back(call[k]);
    }
    return kernel(arguments, call.effects);
  };
}

void require_positive_scales(const KernelArguments& arguments, Effects& effects) {
  for (const Value& scale : arguments.scales) {
    effects.require(scale > 0, "sigma, the length scale and any period must be positive");
  }
}

/// In units of the scale. One scale is applied last, so that distances of data are found once.
Value distances_in(const Value& scale, const KernelArguments& arguments) {
  const bool has_one_scale = scale.shape().empty();
  const Value total =
      squared_distances(arguments.left, arguments.right,
                        has_one_scale ? std::nullopt : std::optional(inv_square(scale)));
  // The root has no derivative at 0, where a point meets itself.
  const Value distances = select(total <= 0, 0, sqrt(total));
  return has_one_scale ? distances * inv(scale) : distances;
}

Value exp_quad_kernel(const KernelArguments& arguments, Effects& /*effects*/) {
  return gp_exp_quad_cov(arguments.left, arguments.right, arguments.scales[0], arguments.scales[1]);
}

Value exponential_kernel(const KernelArguments& arguments, Effects& effects) {
  require_positive_scales(arguments, effects);
  return square(arguments.scales[0]) * exp(-distances_in(arguments.scales[1], arguments));
}

Value matern32_kernel(const KernelArguments& arguments, Effects& effects) {
  require_positive_scales(arguments, effects);
  const Value r = distances_in(arguments.scales[1] / std::numbers::sqrt3, arguments);
  return square(arguments.scales[0]) * (1 + r) * exp(-r);
}

Value matern52_kernel(const KernelArguments& arguments, Effects& effects) {
  require_positive_scales(arguments, effects);
  const Value r = distances_in(arguments.scales[1] / std::sqrt(5.0), arguments);
  return square(arguments.scales[0]) * (1 + r + square(r) / 3) * exp(-r);
}

Value periodic_kernel(const KernelArguments& arguments, Effects& effects) {
  require_positive_scales(arguments, effects);
  const Value angles = distances_in(arguments.scales[2] / std::numbers::pi, arguments);
  const Value weight = -2 * inv_square(arguments.scales[1]);
  return square(arguments.scales[0]) * exp(weight * square(sin(angles)));
}

Value dot_product_kernel(const KernelArguments& arguments, Effects& effects) {
  effects.require(arguments.scales[0] >= 0, "sigma must not be negative");
  return square(arguments.scales[0]) + matmul(arguments.left, transpose(arguments.right));
}

/// The signatures with one or two sets of points, and then these arguments.
std::string of_points(std::string_view points, std::string_view scales) {
  return fmt::format("matrix({0}, {1}); matrix({0}, {0}, {1}); ", points, scales);
}

std::string of_any_points(std::string_view scales) {
  return of_points("real[]", scales) + of_points("vector[]|row_vector[]", scales);
}

}  // namespace

void add_covariance_functions(Library& library) {
  const std::string stationary =
      of_any_points("real, real") + of_points("vector[]|row_vector[]", "real, real[]");
  library.add("gp_exp_quad_cov", {stationary, covariance(2, exp_quad_kernel)});
  library.add("gp_exponential_cov", {stationary, covariance(2, exponential_kernel)});
  library.add("gp_matern32_cov", {stationary, covariance(2, matern32_kernel)});
  library.add("gp_matern52_cov", {stationary, covariance(2, matern52_kernel)});
  library.add("gp_periodic_cov",
              {of_any_points("real, real, real"), covariance(3, periodic_kernel)});
  library.add("gp_dot_prod_cov", {of_any_points("real"), covariance(1, dot_product_kernel)});
}

}  // namespace mchmc::detail::stan::functions
