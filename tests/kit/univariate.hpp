#pragma once

// The univariate distributions as a table, and many evaluations of them in one model.

#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "tests/kit/models.hpp"

namespace mchmc::testing {

/// A function of the kit, called with a list of arguments.
class KitFunction {
 public:
  template <class... Parameters>
  KitFunction(Value (*function)(const Parameters&...))
      : call_([function](const std::vector<Value>& arguments) {
          return [&]<std::size_t... K>(std::index_sequence<K...>) {
            return function(arguments.at(K)...);
          }
          (std::index_sequence_for<Parameters...>());
        }) {}

  Value operator()(const std::vector<Value>& arguments) const { return call_(arguments); }
  /// Of constants, which are computed at once and in double.
  double at(const std::vector<double>& point) const {
    return call_({point.begin(), point.end()}).number();
  }

 private:
  std::function<Value(const std::vector<Value>&)> call_;
};

struct UnivariateFamily {
  std::string name;
  KitFunction log_density;
  KitFunction lcdf;
  KitFunction lccdf;
  KitFunction cdf;
  std::size_t counts;         // so many arguments, from the first, are whole numbers
  std::vector<double> valid;  // y, and the other arguments
  /// A letter an argument: `+` must not be negative, `p` is a probability, and `.` is free.
  std::string domains;
};

// clang-format off
#define MCHMC_FAMILY(name, density) \
  #name, &(density), &name##_lcdf<>, &name##_lccdf<>, &name##_cdf<>
// clang-format on

inline const std::vector<UnivariateFamily> kUnivariateFamilies = {
    {MCHMC_FAMILY(std_normal, std_normal_lpdf<>), 0, {1}, "."},
    {MCHMC_FAMILY(normal, normal_lpdf), 0, {1, 0, 2}, "..+"},
    {MCHMC_FAMILY(student_t, student_t_lpdf), 0, {1, 3, 0, 2}, ".+.+"},
    {MCHMC_FAMILY(cauchy, cauchy_lpdf), 0, {1, 0, 2}, "..+"},
    {MCHMC_FAMILY(double_exponential, double_exponential_lpdf<>), 0, {1, 0, 2}, "..+"},
    {MCHMC_FAMILY(logistic, logistic_lpdf<>), 0, {1, 0, 2}, "..+"},
    {MCHMC_FAMILY(gumbel, gumbel_lpdf<>), 0, {1, 0, 2}, "..+"},
    {MCHMC_FAMILY(skew_normal, skew_normal_lpdf<>), 0, {1, 0, 2, 3}, "..+."},
    {MCHMC_FAMILY(von_mises, von_mises_lpdf<>), 0, {1, 0, 2}, "..+"},
    {MCHMC_FAMILY(lognormal, lognormal_lpdf), 0, {1, 0, 2}, "+.+"},
    {MCHMC_FAMILY(exponential, exponential_lpdf), 0, {1, 2}, "++"},
    {MCHMC_FAMILY(gamma, gamma_lpdf), 0, {1, 2, 3}, "+++"},
    {MCHMC_FAMILY(inv_gamma, inv_gamma_lpdf<>), 0, {1, 2, 3}, "+++"},
    {MCHMC_FAMILY(chi_square, chi_square_lpdf<>), 0, {1, 2}, "++"},
    {MCHMC_FAMILY(weibull, weibull_lpdf<>), 0, {1, 2, 3}, "+++"},
    {MCHMC_FAMILY(pareto, pareto_lpdf<>), 0, {2, 1, 3}, ".++"},
    {MCHMC_FAMILY(uniform, uniform_lpdf<>), 0, {1, 0, 3}, "..+"},
    {MCHMC_FAMILY(beta, beta_lpdf), 0, {0.5, 2, 3}, "p++"},
    {MCHMC_FAMILY(bernoulli, bernoulli_lpmf<>), 1, {0, 0.25}, ".p"},
    {MCHMC_FAMILY(binomial, binomial_lpmf<>), 2, {0, 3, 0.25}, "..p"},
    {MCHMC_FAMILY(beta_binomial, beta_binomial_lpmf<>), 2, {1, 3, 2, 3}, "..++"},
    {MCHMC_FAMILY(poisson, poisson_lpmf<>), 1, {0, 2}, ".+"},
    {MCHMC_FAMILY(neg_binomial, neg_binomial_lpmf<>), 1, {1, 2, 3}, ".++"},
    {MCHMC_FAMILY(neg_binomial_2, neg_binomial_2_lpmf<>), 1, {1, 2, 3}, ".++"}};

#undef MCHMC_FAMILY

/// A function at several points, whose first `counts` arguments are data.
struct KitCalls {
  KitFunction function;
  std::size_t counts;
  std::vector<std::vector<double>> points;
};

struct KitResult {
  double value;
  std::vector<double> slopes;  // 0 in the counts
};

/// One model, in which each argument of each call is a coordinate. The results are by function, and
/// then by point.
inline std::vector<std::vector<KitResult>> results_of(
    const std::vector<KitCalls>& all,
    const detail::Hardware& hardware = {.precision = detail::Precision::kDouble}) {
  std::vector<double> position;
  for (const KitCalls& calls : all) {
    for (std::size_t k = 0; k < calls.points.at(0).size(); ++k) {
      for (const std::vector<double>& point : calls.points) {
        position.push_back(point.at(k));
      }
    }
  }
  const detail::Target target = traced([&](Model& m) {
    const Value varying = m.vector("x", static_cast<int>(position.size()));
    const Value data = position;
    std::vector<Value> values;
    std::size_t next = 0;
    for (const KitCalls& calls : all) {
      std::vector<Value> arguments;
      for (std::size_t k = 0; k < calls.points[0].size(); ++k) {
        arguments.push_back((k < calls.counts ? data : varying).segment(next, calls.points.size()));
        next += calls.points.size();
      }
      values.push_back(calls.function(arguments));
      m += values.back();
    }
    m.report("values", concatenate(values));
  });

  const Evaluation evaluation = evaluated(target, position, hardware);
  std::vector<std::vector<KitResult>> results;
  std::size_t next_value = position.size();
  std::size_t next_slope = 0;
  for (const KitCalls& calls : all) {
    std::vector<KitResult>& of_function = results.emplace_back(calls.points.size());
    for (KitResult& result : of_function) {
      result.value = evaluation.reported.at(next_value++);
    }
    for (std::size_t k = 0; k < calls.points[0].size(); ++k) {
      for (KitResult& result : of_function) {
        result.slopes.push_back(evaluation.gradient.at(next_slope++));
      }
    }
  }
  return results;
}

}  // namespace mchmc::testing
