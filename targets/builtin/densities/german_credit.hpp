#pragma once

#include "cuda/chain/density.hpp"
#include "cuda/core/matrix_product.hpp"

namespace mchmc::detail {

/// Sparse logistic regression on F features: x = (ln τ, F values ln λ, F values z), with τ and
/// λ ~ Gamma(shape ½, rate ½), z ~ N(0, 1), and logits = features·(τ·λ·z). It reports τ, λ and z.
///
/// Integers: the number of cases. Reals: their features, negated where y = 1, so that a case's log
/// likelihood is −ln(1 + eᵗ), where t is its row times the coefficients. Each batch of cases is a
/// matrix and then its transpose, both as padded columns.
struct GermanCreditDensity {
  // A batch's residuals stay in the first-level cache, and 2^kBatch fits a float.
  static constexpr int kBatch = 96;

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
  /// The loss of at most kBatch cases. ln(1 + eᵗ) = max(t, 0) + ln(1 + e^−|t|), and one logarithm
  /// serves them all.
  template <class V>
  struct BatchLoss {
    V linear = V(0);
    V product = V(1);

    /// Returns the derivative in the logit.
    MCHMC_FN V add(V logit) {
      using T = Scalar<V>;
      const V lesser_odds = exp(-abs(logit));
      const V normaliser = T(1) + lesser_odds;
      linear += at_least(logit, T(0));
      product *= normaliser;
      return select(logit > T(0), V(1), lesser_odds) / normaliser;
    }

    MCHMC_FN V value() const { return linear + log(product); }
  };

  /// The matrix of the batch that begins with this case.
  template <class T>
  MCHMC_FN static Matrix<T> batch_at(const TargetData<T>& data, int first, int count) {
    const int features = data.dimension / 2;
    const T* entries = data.reals + static_cast<long>(first) * (features + padded(features));
    return Matrix<T>::by_padded_columns(entries, count, features);
  }

  /// Adds the gradient in the coefficients to `slopes`. `residuals` is room for one batch.
  template <class V, class Team>
  MCHMC_FN static V log_likelihood(Point<V, Team> at, int features, Vector<V> coefficients,
                                   Vector<V> slopes, Vector<V> residuals) {
    using T = Scalar<V>;
    if constexpr (KnowsSizes<Team>) {
      if (features <= kMostHeldFeatures<T>) {
        return log_likelihood_in_one_pass(at, features, coefficients, slopes);
      }
    }
    const int cases = at.data.integers[0];
    V loss(0);
    for (int first = 0; first < cases; first += kBatch) {
      const int count = cases - first < kBatch ? cases - first : kBatch;
      const Matrix<T> batch = batch_at(at.data, first, count);
      const auto transposed =
          Matrix<T>::by_padded_columns(batch.first + padded(count) * features, features, count);
      multiply(at.team, batch, coefficients, [&](int i, V logit) { residuals[i] = logit; });
      BatchLoss<V> of_batch;
      for_each(at.team, count, [&](int i) { residuals[i] = of_batch.add(residuals[i]); });
      loss += of_batch.value();
      multiply(at.team, transposed, residuals, [&](int j, V slope) { slopes[j] -= slope; });
    }
    return -at.team.total(loss);
  }

  template <class T>
  static constexpr int kMostHeldFeatures = kIsFloat<T> ? 32 : 16;

  /// The same on a GPU, where each member has cases of its own, and has a case's features, the
  /// coefficients and their slopes in registers. A large team takes several batches at once.
  template <class T, class Team>
  MCHMC_FN static T log_likelihood_in_one_pass(Point<T, Team> at, int features,
                                               Vector<T> coefficients, Vector<T> slopes) {
    const auto for_each_feature = [&](auto body) {
      MCHMC_UNROLL
      for (int j = 0; j < kMostHeldFeatures<T>; ++j) {
        if (j < features) {
          body(j);
        }
      }
    };
    Array<T, kMostHeldFeatures<T>> held;
    Array<T, kMostHeldFeatures<T>> sums{};
    for_each_feature([&](int j) { held[j] = coefficients[j]; });

    constexpr int kSharers = Team::size() < 32 ? Team::size() : 32;  // of one batch
    T loss = 0;
    const auto add_batch = [&](Matrix<T> batch) {
      BatchLoss<T> of_batch;
      MCHMC_KEEP_LOOP
      for (int i = at.team.rank() % kSharers; i < batch.rows; i += kSharers) {
        const T* row = batch.first + i;
        T logit = 0;
        for_each_feature([&](int j) { logit += row[j * batch.column_stride] * held[j]; });
        const T residual = of_batch.add(logit);
        for_each_feature([&](int j) { sums[j] += row[j * batch.column_stride] * residual; });
      }
      loss += of_batch.value();
    };
    // Whole batches come apart from the last, so that their stride is a constant.
    const int cases = at.data.integers[0];
    int first = at.team.rank() / kSharers * kBatch;
    MCHMC_KEEP_LOOP
    for (; first + kBatch <= cases; first += Team::size() / kSharers * kBatch) {
      add_batch(batch_at(at.data, first, kBatch));
    }
    if (first < cases) {
      add_batch(batch_at(at.data, first, cases - first));
    }

    for_each_feature([&](int j) { sums[j] = at.team.total(sums[j]); });
    once(at.team, [&] { for_each_feature([&](int j) { slopes[j] -= sums[j]; }); });
    return -at.team.total(loss);
  }
};

}  // namespace mchmc::detail
