#include "targets/builtin/normal.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <Eigen/Cholesky>
#include <Eigen/QR>
#include <numeric>

#include <mchmc/errors.hpp>
#include "cuda/random/variates.hpp"

namespace mchmc::detail {
namespace {

// The matrices take 16·d² bytes, and inverting or drawing one takes d³ operations.
constexpr int kMaxDenseDimension = 5000;
constexpr std::uint64_t kRotationSeed = 0;

void append(std::vector<double>& reals, const Eigen::MatrixXd& values) {
  append_padded_columns(reals, static_cast<int>(values.rows()), static_cast<int>(values.cols()),
                        [&](int row, int column) { return values(row, column); });
}

/// Each entry of the mean and of the matrices is used once.
Cost cost_of_normal(const TargetDefinition& target) {
  return Cost::of_one_pass(target.dimension, static_cast<double>(target.reals.size()),
                           target.workspace);
}

/// `precision` is a matrix or, as one column, a diagonal.
TargetDefinition define_normal(std::string_view name, const Eigen::VectorXd& mean,
                               const Eigen::MatrixXd& precision,
                               const Eigen::VectorXd& reported_variances) {
  const bool dense = precision.cols() > 1;
  TargetDefinition target;
  target.dimension = static_cast<int>(mean.size());
  target.workspace = dense ? target.dimension : 0;
  target.integers = {dense ? 1 : 0};
  append(target.reals, mean);
  append(target.reals, precision);
  target.cost = cost_of_normal(target);
  target.add_vector(std::string(name), target.dimension);
  for (int i = 0; i < target.dimension; ++i) {
    target.truth.push_back(TrueMoments::of_normal(mean[i], reported_variances[i]));
  }
  target.reports_independent_normals = !dense;
  return target;
}

TargetDefinition define_independent(const Eigen::VectorXd& mean, const Eigen::VectorXd& variances) {
  return define_normal("x", mean, variances.cwiseInverse(), variances);
}

void check_dense_size(Eigen::Index dimension) {
  if (dimension > kMaxDenseDimension) {
    throw InputError(fmt::format("a dense normal has at most {} dimensions, not {}",
                                 kMaxDenseDimension, dimension));
  }
}

Eigen::VectorXd vector_of(const NamedArrays& arrays, const std::string& name) {
  const NumberArray& array = arrays.at(name);
  require_finite_numbers(name, array);
  if (array.shape.size() > 1 || array.values.empty()) {
    throw InputError(fmt::format("'{}' must be a list of numbers", name));
  }
  return Eigen::VectorXd::Map(array.values.data(), static_cast<Eigen::Index>(array.values.size()));
}

TargetDefinition define_with_sd(const Eigen::VectorXd& mean, Eigen::VectorXd sd) {
  if (sd.size() != mean.size()) {
    throw InputError(fmt::format("'mean' has {} values but 'sd' has {}", mean.size(), sd.size()));
  }
  Eigen::Index smallest = 0;
  if (sd.minCoeff(&smallest) <= 0) {
    throw InputError(fmt::format("sd[{}] must be positive, not {}", smallest, sd[smallest]));
  }
  return define_independent(mean, sd.cwiseAbs2());
}

TargetDefinition define_with_covariance(const Eigen::VectorXd& mean, const NumberArray& array) {
  const int d = static_cast<int>(mean.size());
  check_dense_size(d);
  require_finite_numbers("covariance", array);
  if (array.shape != std::vector{d, d}) {
    throw InputError(fmt::format("'covariance' must be {0} rows of {0} numbers, like 'mean'", d));
  }
  const Eigen::MatrixXd covariance = Eigen::MatrixXd::Map(array.values.data(), d, d);
  if (!covariance.isApprox(covariance.transpose(), 1e-8)) {
    throw InputError("'covariance' is not symmetric");
  }
  const Eigen::LLT<Eigen::MatrixXd> cholesky(covariance);
  if (cholesky.info() != Eigen::Success) {
    throw InputError("'covariance' is not positive definite");
  }
  const Eigen::MatrixXd precision = cholesky.solve(Eigen::MatrixXd::Identity(d, d));
  return define_normal("x", mean, precision, covariance.diagonal());
}

Eigen::MatrixXd random_rotation(int dimension) {
  Eigen::MatrixXd normals(dimension, dimension);
  RandomStream<double>(kRotationSeed, 0, 0, Purpose::kHost)
      .for_each_normal(Solo{}, dimension * dimension, [&](int i, double z) { normals(i) = z; });
  return normals.householderQr().householderQ();
}

}  // namespace

TargetDefinition Gaussian::define(const TargetOptions& options) {
  if (!options.arrays) {
    return define_independent(Eigen::VectorXd::Zero(options.dimension),
                              Eigen::VectorXd::Ones(options.dimension));
  }
  const NamedArrays& arrays = *options.arrays;
  if (!arrays.contains("mean") || arrays.contains("sd") == arrays.contains("covariance")) {
    std::vector<std::string> names;
    for (const auto& [name, array] : arrays) {
      names.push_back(name);
    }
    throw InputError(
        fmt::format("gaussian takes 'mean' and either 'sd' or 'covariance', but the data has: {}",
                    fmt::join(names, ", ")));
  }
  const std::string spread = arrays.contains("sd") ? "sd" : "covariance";
  const Eigen::VectorXd mean = vector_of(arrays, "mean");
  TargetDefinition target = spread == "sd" ? define_with_sd(mean, vector_of(arrays, spread))
                                           : define_with_covariance(mean, arrays.at(spread));
  target.remarks = remarks_on("mean", arrays.at("mean"));
  target.remarks.add(remarks_on(spread, arrays.at(spread)));
  return target;
}

TargetDefinition IcgEsh::define(const TargetOptions& options) {
  return define_independent(Eigen::VectorXd::Zero(options.dimension),
                            Eigen::VectorXd::LinSpaced(options.dimension, 0.01, 1));
}

TargetDefinition Icg::define(const TargetOptions& options) {
  const int d = options.dimension;
  check_dense_size(d);
  const double largest_log = d == 1 ? 0 : std::log(options.kappa) / 2;
  const Eigen::VectorXd variances = Eigen::ArrayXd::LinSpaced(d, -largest_log, largest_log).exp();
  const Eigen::MatrixXd to_eigenbasis = random_rotation(d);
  const Eigen::MatrixXd precision =
      to_eigenbasis.transpose() * variances.cwiseInverse().asDiagonal() * to_eigenbasis;

  TargetDefinition target = define_normal("eigen", Eigen::VectorXd::Zero(d), precision, variances);
  append(target.reals, to_eigenbasis);
  target.cost = cost_of_normal(target);
  target.reports_independent_normals = true;
  target.transformed = {"eigen"};
  return target;
}

// A rotation's inverse is its transpose.
void Icg::unconstrain(const TargetDefinition& target, std::span<const double> values,
                      std::span<double> x) {
  const int d = target.dimension;
  const double* to_eigenbasis = target.reals.data() + (d + 1L) * padded(d);
  for (int i = 0; i < d; ++i) {
    const double* column = to_eigenbasis + std::int64_t{i} * padded(d);
    set_if_given(std::inner_product(values.begin(), values.end(), column, 0.0), x[i],
                 std::identity());
  }
}

}  // namespace mchmc::detail
