#include "tests/support/hard_targets.hpp"

#include "host/backend/cpu/pack_density.hpp"

namespace mchmc::testing {

using namespace detail;

namespace {

template <Density D>
Target target_with(int dimension, std::vector<double> reals = {}) {
  Target target;
  target.definition.dimension = dimension;
  target.definition.cost = Cost::of_one_pass(dimension, static_cast<double>(reals.size()));
  target.definition.reals = std::move(reals);
  target.definition.add_vector("x", dimension);
  target.density.reports_position = !Reports<D>;
  target.density.cpu[0] = kCpuDensity<D>;
  return target;
}

template <class V, class Team>
V unit_normal(Point<V, Team> at, Vector<V> gradient) {
  return sum(at.team, at.data.dimension, [&](int i) {
    gradient[i] = -at.x[i];
    return Scalar<V>(-0.5) * square(at.x[i]);
  });
}

struct Gammas {
  template <class V, class Team>
  static V log_density(Point<V, Team> at, Vector<V> gradient) {
    return sum(at.team, at.data.dimension, [&](int i) {
      gradient[i] = V(2) / at.x[i] - V(1);
      return V(2) * log(at.x[i]) - at.x[i];
    });
  }
};

struct Walled {
  template <class V, class Team>
  static V log_density(Point<V, Team> at, Vector<V> gradient) {
    const Mask<V> inside = at.x[0] > at.data.reals[0] && at.x[0] < at.data.reals[1];
    return select(inside, unit_normal(at, gradient), V(NAN));
  }
};

struct DistantModes {
  template <class V, class Team>
  static V log_density(Point<V, Team> at, Vector<V> gradient) {
    const V base = unit_normal(at, gradient);
    const V size = V(6) * abs(at.x[0]);
    const V right = V(4) * exp(V(6) * at.x[0] - size);
    const V left = exp(V(-6) * at.x[0] - size);
    gradient[0] += V(6) * (right - left) / (right + left);
    return base + size + log(right + left);
  }
};

struct Logits {
  template <class V, class Team>
  static V log_density(Point<V, Team> at, Vector<V> gradient) {
    return sum(at.team, at.data.dimension, [&](int i) {
      gradient[i] = V(4e6) - V(1e7) / (V(1) + exp(-at.x[i]));
      return V(4e6) * at.x[i] - V(1e7) * log1p(exp(at.x[i]));
    });
  }

  template <class V, class Team>
  static void report(Point<V, Team> at, Vector<V> values) {
    for_each(at.team, at.data.dimension, [&](int i) { values[i] = V(1) / (V(1) + exp(-at.x[i])); });
  }
};

struct Offset {
  template <class V, class Team>
  static V log_density(Point<V, Team> at, Vector<V> gradient) {
    return unit_normal(at, gradient) + at.data.reals[0] - at.data.reals[1];
  }
};

struct Student {
  template <class V, class Team>
  static V log_density(Point<V, Team> at, Vector<V> gradient) {
    return sum(at.team, at.data.dimension, [&](int i) {
      gradient[i] = V(-2.5) * at.x[i] / (V(1.5) + square(at.x[i]));
      return V(-1.25) * log(V(1.5) + square(at.x[i]));
    });
  }
};

/// Reals: the two means, the three inverse scales, then x and y in turn. Integers: the cases.
struct Line {
  template <class V, class Team>
  static V log_density(Point<V, Team> at, Vector<V> gradient) {
    using T = Scalar<V>;
    const T* prior = at.data.reals;
    const T* cases = prior + 5;
    const V inverse_sigma = exp(-at.x[2]);
    const Array<V, 3> sums = sum(at.team, at.data.integers[0], [&](int i) {
      const V residual = (cases[2 * i + 1] - at.x[0] - at.x[1] * cases[2 * i]) * inverse_sigma;
      return Array<V, 3>{residual, residual * cases[2 * i], square(residual)};
    });

    const T count_less_jacobian = static_cast<T>(at.data.integers[0] - 1);
    const V ratio = square(prior[4] / inverse_sigma);
    gradient[2] = sums[2] - count_less_jacobian - T(2) * ratio / (T(1) + ratio);
    V result = T(-0.5) * sums[2] - count_less_jacobian * at.x[2] - log1p(ratio);
    for (int k = 0; k < 2; ++k) {
      const V z = (at.x[k] - prior[k]) * prior[2 + k];
      gradient[k] = sums[k] * inverse_sigma - z * prior[2 + k];
      result -= T(0.5) * square(z);
    }
    return result;
  }

  template <class V, class Team>
  static void report(Point<V, Team> at, Vector<V> values) {
    values[0] = at.x[0];
    values[1] = at.x[1];
    values[2] = exp(at.x[2]);
  }
};

std::function<void(double&)> the_hook;
ByPrecision<CpuDensity> hooked_density;

template <class T>
void hooked(const TargetData<T>& data, T* x, T* workspace, T* gradient, T* result) {
  std::get<CpuDensity<T>>(hooked_density).log_density(data, x, workspace, gradient, result);
  double log_density = *result;
  the_hook(log_density);
  *result = static_cast<T>(log_density);
}

}  // namespace

Target unbounded_gammas() {
  return target_with<Gammas>(2);
}

Target walled_normal(int dimension, double low, double high) {
  return target_with<Walled>(dimension, {low, high});
}

Target distant_modes(int dimension) {
  return target_with<DistantModes>(dimension);
}

Target sharp_logits() {
  return target_with<Logits>(2);
}

Target offset_normal(int dimension, double added, double removed) {
  return target_with<Offset>(dimension, {added, removed});
}

Target infinite_variance() {
  return target_with<Student>(2);
}

Target regression(const Regression& model) {
  std::vector<double> reals = {model.intercept_mean, model.slope_mean, 1 / model.intercept_sd,
                               1 / model.slope_sd, 1 / model.sigma_scale};
  for (std::size_t i = 0; i < model.x.size(); ++i) {
    reals.insert(reals.end(), {model.x[i], model.y[i]});
  }
  Target target = target_with<Line>(3, reals);
  target.definition.integers = {static_cast<int>(model.x.size())};
  return target;
}

Target with_hook(Target target, Precision precision, std::function<void(double&)> hook) {
  the_hook = std::move(hook);
  hooked_density = target.density.cpu[0];
  target.density = {
      .reports_position = target.density.reports_position, .cpu = {hooked_density}, .cuda = {}};
  if (precision == Precision::kFloat) {
    std::get<0>(target.density.cpu[0]).log_density = hooked<float>;
  } else {
    std::get<1>(target.density.cpu[0]).log_density = hooked<double>;
  }
  return target;
}

}  // namespace mchmc::testing
