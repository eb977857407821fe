// Sums, products, moments and norms of a container's entries.

#include <numeric>

#include "targets/stan/library/functions/table.hpp"

namespace mchmc::detail::stan::functions {
namespace {

/// Moments of data are summed with more digits than they keep.
using WideNumber = long double;

WideNumber wide_mean(const std::vector<double>& sample) {
  return std::accumulate(sample.begin(), sample.end(), WideNumber{0}) / sample.size();
}

Quantity sample_mean(const Call& call) {
  count_of_sample(call);
  if (call.arguments[0].is_known()) {
    return static_cast<double>(wide_mean(call.arguments[0].numbers()));
  }
  return mchmc::mean(call[0]);
}

Quantity sample_variance(const Call& call) {
  const int freedom = count_of_sample(call) - 1;
  if (freedom == 0) {
    return 0;
  }
  if (!call.arguments[0].is_known()) {
    return dot_self(call[0] - mchmc::mean(call[0])) / freedom;
  }
  const std::vector<double> sample = call.arguments[0].numbers();
  const WideNumber centre = wide_mean(sample);
  WideNumber squares = 0;
  for (const double x : sample) {
    squares += (x - centre) * (x - centre);
  }
  return static_cast<double>(squares / freedom);
}

Quantity sample_sd(const Call& call) {
  return sqrt(sample_variance(call).value());
}

Quantity sum_of_entries(const Call& call) {
  return sum(call[0]);
}

Quantity product_of_argument(const Call& call) {
  if (call.arguments[0].is_known()) {
    const std::vector<double> factors = call.arguments[0].numbers();
    return std::accumulate(factors.begin(), factors.end(), 1.0, std::multiplies());
  }
  return product_of_entries(call[0]);
}

Quantity log_sum_exp_of_entries(const Call& call) {
  return log_sum_exp(call[0]);
}

Quantity running_sums(const Call& call) {
  return cumulative_sum(call[0]);
}

Quantity norm1(const Call& call) {
  return sum(abs(call[0]));
}

Quantity norm2(const Call& call) {
  return sqrt(dot_self(call[0]));
}

Quantity squared_distance(const Call& call) {
  require_same_shape(call, 0, 1);
  return dot_self(call[0] - call[1]);
}

Quantity euclidean_distance(const Call& call) {
  return sqrt(squared_distance(call).value());
}

/// Of each vector in the argument.
Formula over_last_axis(Value (*of_rows)(const Argument&)) {
  return [=](const Call& call) -> Quantity {
    const std::vector<int>& shape = call.shape(0);
    if (size_of(shape) == 0) {
      return call.arguments[0];
    }
    if (shape.size() == 1) {
      return of_rows(call[0]);
    }
    const int width = shape.back();
    return reshaped(of_rows(reshaped(call[0], {size_of(shape) / width, width})), shape);
  };
}

}  // namespace

void add_reductions(Library& library) {
  const std::string of_container = "real(real[]|vector|row_vector|matrix)";
  const std::string of_list = "real(real[]|vector|row_vector)";
  const std::string of_points = "real(vector|row_vector, vector|row_vector); real(real, real)";
  const std::string of_vectors = "$1(vector[...]|row_vector[...])";
  library.add("sum", {"int(int[]); " + of_container, sum_of_entries});
  library.add("prod", {"int(int[]); " + of_container, product_of_argument});
  library.add("log_sum_exp", {of_container, log_sum_exp_of_entries});
  library.add("mean", {of_container, sample_mean});
  library.add("variance", {of_container, sample_variance});
  library.add("sd", {of_container, sample_sd});
  library.add("norm1", {of_list, norm1});
  library.add("norm2", {of_list, norm2});
  library.add("squared_distance", {of_points, squared_distance});
  library.add("distance", {of_points, euclidean_distance});
  library.add("cumulative_sum", {"$1(real[]|vector|row_vector)", running_sums});
  library.add("softmax", {of_vectors, over_last_axis(softmax<>)});
  library.add("log_softmax", {of_vectors, over_last_axis(log_softmax<>)});
}

}  // namespace mchmc::detail::stan::functions
