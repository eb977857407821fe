#pragma once

#include "cuda/core/matrix_product.hpp"
#include "targets/definition.hpp"

namespace mchmc::detail {

/// Sparse logistic regression on F features: x = (ln τ, F values ln λ, F values z), with τ and
/// λ ~ Gamma(shape ½, rate ½), z ~ N(0, 1), and logits = features·(τ·λ·z). It reports τ, λ and z.
///
/// Integers: the number of cases. Reals: their features, negated where y = 1, so that a case's log
/// likelihood is −ln(1 + eᵗ), where t is its row times the coefficients. Each batch of cases is a
/// matrix and then its transpose, both as padded columns.
struct GermanCredit {
  using Density = GermanCredit;
  static constexpr TargetInfo kInfo = {
      .name = "german-credit",
      .summary = "sparse logistic regression on a table whose last column is the label",
      .data = DataKind::kTable};
  // A batch's residuals stay in the first-level cache, and 2^kBatch fits a float.
  static constexpr int kBatch = 96;

  static TargetDefinition define(const TargetOptions& options);

  static void unconstrain(const TargetDefinition& /*target*/, std::span<const double> values,
                          std::span<double> x) {
    const std::size_t scales = x.size() / 2 + 1;
    for (std::size_t i = 0; i < x.size(); ++i) {
      set_if_given(values[i], x[i],
                   [&](double value) { return i < scales ? std::log(value) : value; });
    }
  }

  template <class V, class Team>
  MCHMC_FN static V log_density(Point<V, Team> at, Vector<V> gradient) {
    using T = Scalar<V>;
    const int features = at.data.dimension / 2;
    const Vector<V> log_local = at.x.from(1);
    const Vector<V> z = log_local.from(features);
    const Vector<V> local_gradient = gradient.from(1);
    const Vector<V> z_gradient = local_gradient.from(features);
    const Vector<V> coefficients = at.workspace;
    const Vector<V> local = coefficients.from(features);
    const Vector<V> slopes = local.from(features);

    const V global = exp(at.x[0]);
    for_each(at.team, features, [&](int j) {
      local[j] = exp(log_local[j]);
      coefficients[j] = global * local[j] * z[j];
      slopes[j] = V(0);
    });
    const V likelihood = log_likelihood(at, features, coefficients, slopes, slopes.from(features));

    // With its Jacobian, a scale's prior is ½(ln λ − λ).
    const Array<V, 2> totals = sum(at.team, features, [&](int j) {
      const V through_scale = slopes[j] * coefficients[j];
      local_gradient[j] = through_scale + T(0.5) * (T(1) - local[j]);
      z_gradient[j] = slopes[j] * global * local[j] - z[j];
      return Array<V, 2>{log_local[j] - local[j] - square(z[j]), through_scale};
    });
    once(at.team, [&] { gradient[0] = totals[1] + T(0.5) * (T(1) - global); });
    return likelihood + T(0.5) * (totals[0] + at.x[0] - global);
  }

  template <class V, class Team>
  MCHMC_FN static void report(Point<V, Team> at, Vector<V> values) {
    const int scales = at.data.dimension / 2 + 1;
    for_each(at.team, at.data.dimension,
             [&](int i) { values[i] = i < scales ? exp(at.x[i]) : at.x[i]; });
  }

  template <class V, class Team>
  MCHMC_FN static void shape_start(Point<V, Team> at) {
    for_each(at.team, at.data.dimension / 2 + 1, [&](int i) { at.x[i] = V(0); });
  }

 private:
  /// Adds the gradient in the coefficients to `slopes`. `residuals` is room for one batch.
  template <class V, class Team>
  MCHMC_FN static V log_likelihood(Point<V, Team> at, int features, Vector<V> coefficients,
                                   Vector<V> slopes, Vector<V> residuals) {
    using T = Scalar<V>;
    const int cases = at.data.integers[0];
    V loss(0);
    for (int first = 0; first < cases; first += kBatch) {
      const int count = cases - first < kBatch ? cases - first : kBatch;
      const T* entries = at.data.reals + static_cast<long>(first) * (features + padded(features));
      const auto batch = Matrix<T>::by_padded_columns(entries, count, features);
      const auto transposed =
          Matrix<T>::by_padded_columns(entries + padded(count) * features, features, count);
      multiply(at.team, batch, coefficients, [&](int i, V logit) { residuals[i] = logit; });

      // ln(1 + eᵗ) = max(t, 0) + ln(1 + e^−|t|), and one logarithm serves the whole batch.
      V linear(0);
      V product(1);
      for_each(at.team, count, [&](int i) {
        const V logit = residuals[i];
        const V lesser_odds = exp(-abs(logit));
        const V normaliser = T(1) + lesser_odds;
        linear += at_least(logit, T(0));
        product *= normaliser;
        residuals[i] = select(logit > T(0), V(1), lesser_odds) / normaliser;
      });
      loss += linear + log(product);
      multiply(at.team, transposed, residuals, [&](int j, V slope) { slopes[j] -= slope; });
    }
    return -at.team.total(loss);
  }
};

}  // namespace mchmc::detail
