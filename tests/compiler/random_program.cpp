#include "tests/compiler/random_program.hpp"

#include <array>

#include "tests/compiler/compiled.hpp"

namespace mchmc::testing {
namespace {

// Each statement draws at most once, since the order of a call's arguments is the compiler's.
class ProgramInventor {
 public:
  ProgramInventor(Model& m, unsigned seed) : m_(m), engine_(seed) {
    constexpr std::array kRows = {3, 20, 33, 64, 65, 130};
    rows_ = kRows[below(kRows.size())];
    for (const char* name : {"a", "b", "c"}) {
      scalars_.push_back(with_prior(m.scalar(name)));
    }
    effects_ = with_prior(m.vector("effects", 2 + below(6)));
    slopes_ = with_prior(m.vector("slopes", 1 + below(8)));
    group_ = scattered_levels(rows_, effects_.size(), engine_());
    vectors_ = {data(), few_valued_data(), effects_[group_]};
    if (below(2) == 0) {
      vectors_.push_back(with_prior(m.vector("field", rows_)));
    }
  }

  void write() {
    for (int count = 2 + below(6); count > 0; --count) {
      vectors_.push_back(new_vector());
      if (below(4) == 0) {
        scalars_.push_back(new_scalar());
      }
    }
    for (int count = 1 + below(3); count > 0; --count) {
      add_term();
    }
    m_ += 0.1 * sin(vectors_.back());
    m_.report("vector", vector());
    m_.report("scalar", scalars_.back());
  }

 private:
  int below(std::size_t end) { return static_cast<int>(engine_() % end); }
  Value vector() { return vectors_[below(vectors_.size())]; }
  Value scalar() { return scalars_[below(scalars_.size())]; }
  Value data() { return scattered(rows_, engine_()); }
  Value few_valued_data() { return scattered_levels(rows_, 2, engine_()); }

  Value with_prior(const Value& parameter) {
    m_ += normal_lpdf(parameter, 0, 1);
    return parameter;
  }

  static Value unary(int choice, const Value& x) {
    switch (choice % 8) {
      case 0:
        return tanh(x);
      case 1:
        return log(exp(sin(x)));
      case 2:
        return log(sqrt(1 + square(x)));
      case 3:
        return log1p_exp(x) * 1 + 0;
      case 4:
        return select(x > 0.123, log1p(sqrt(x - 0.1)), 0.3 * x);
      case 5:
        return erf(x) - lgamma(2 + cos(x));
      case 6:
        return expm1(-square(x));
      default:
        return inv_logit(x);
    }
  }

  static Value binary(int choice, const Value& x, const Value& y) {
    switch (choice % 5) {
      case 0:
        return x + y;
      case 1:
        return x - y;
      case 2:
        return x * tanh(y);
      case 3:
        return x / (1 + square(y));
      default:
        return log_sum_exp(x, y);
    }
  }

  Value matrix() {
    return reshape(scattered(rows_ * slopes_.size(), engine_()), {rows_, slopes_.size()});
  }

  Value new_scalar() {
    const Value x = vector();
    const Value y = vector();
    switch (below(4)) {
      case 0:
        return dot(x, y) / rows_;
      case 1:
        return log_sum_exp(x);
      case 2:
        return x[below(rows_)];
      default:
        break;
    }
    Value total = 0;
    for (int i = 0; i < rows_; ++i) {
      total += x[i] * y[i];
    }
    return total / rows_;
  }

  Value new_vector() {
    const Value x = vector();
    const Value y = vector();
    const Value s = scalar();
    const int choice = below(40);
    switch (below(11)) {
      case 0:
        return unary(choice, x);
      case 1:
        return binary(choice, x, y);
      case 2:
        return binary(choice, s, x);
      case 3:
        return matmul(matrix(), slopes_);
      case 4:
        return cumulative_sum(x) / rows_;
      case 5:
        return concatenate({x.tail(rows_ - 2), s, y[0]});
      case 6:
        return x[scattered_levels(rows_, rows_, engine_())];
      case 7:
        return row_by_row(choice, x, y, s);
      case 8:
        return recursion(choice, x, s);
      case 9:
        return recursion_of_vectors(x, s);
      default:
        return through_algebra(choice, x);
    }
  }

  Value row_by_row(int choice, const Value& x, const Value& y, const Value& s) {
    const Integers branch = scattered_levels(rows_, 1 + below(2), engine_());
    const Value design = matrix();
    const Value lower = cholesky(add_diag(rep_matrix(tanh(s), 2, 2), 3));
    const int form = below(6);
    std::vector<Value> entries;
    for (int i = 0; i < rows_; ++i) {
      const Value pair = stack({x[i], y[i] * s});
      const std::array forms = {
          unary(choice + branch[i], binary(choice, x[i], effects_[group_[i]])),
          dot(design[i], slopes_) + x[i],
          cumulative_sum(sin(pair))[1] + sum(pair),
          mdivide_left_tri_low(lower, pair)[1],
          matmul(lower, pair)[1],
          matmul(design.segment(i, 1), slopes_)[0] * y[rows_ - 1 - i]};
      entries.push_back(forms[form]);
    }
    return stack(entries);
  }

  Value recursion(int choice, const Value& x, const Value& s) {
    const int lag = 1 + below(3);
    const int break_at = below(2 * rows_);
    std::vector<Value> series = {s, 0.5, x[0]};
    for (int t = 3; t < rows_; ++t) {
      const Value memory = t == break_at ? sin(series[t - 1]) : 0.4 * tanh(s) * series[t - 1];
      series.push_back(unary(choice, memory + 0.3 * series[t - lag]) + sin(x[t] * s));
    }
    return stack(series);
  }

  Value recursion_of_vectors(const Value& x, const Value& s) {
    const Value mixing =
        reshape(scattered(9, engine_()), {3, 3}) * (below(2) == 0 ? 0.3 : 0.3 * tanh(s));
    Value state = stack({s, 1, x[0]});
    std::vector<Value> seen;
    for (int t = 0; t < rows_; ++t) {
      state = tanh(matmul(mixing, state) + x[t])[Integers({2, 0, 1})];
      seen.push_back(log_sum_exp(state));
    }
    return stack(seen);
  }

  Value through_algebra(int choice, const Value& x) {
    const int order = std::min(rows_, 2 + below(7));
    const Value any =
        reshape(sin(x[scattered_levels(order * order, rows_, engine_())]), {order, order});
    const Value positive = add_diag(matmul(any, transpose(any)), 1);
    const Value factor = cholesky(positive);
    const std::array results = {factor, mdivide_left_tri_low(factor, any),
                                mdivide_right_tri_low(any, factor),
                                inverse(positive + any) * log_determinant(positive + any)};
    return reshape(results[choice % results.size()],
                   {order * order})[scattered_levels(rows_, order * order, engine_())];
  }

  Value linear_mean() {
    const Value s = scalar();
    const Value covariate = below(2) == 0 ? data() : few_valued_data();
    Value mean = s * covariate;
    for (int count = below(3); count > 0; --count) {
      const Value design = matrix();
      const Value other = slopes_[scattered_levels(rows_, slopes_.size(), engine_())];
      const std::array parts = {s * effects_[group_], effects_[group_] * covariate - 2,
                                matmul(design, slopes_), other, s};
      mean -= parts[below(parts.size())];
    }
    return mean;
  }

  void add_term() {
    const Value mean = below(4) == 0 ? vector() : linear_mean();
    const Value y = data();
    const Value outcomes = few_valued_data();
    const Value s = scalar();
    const std::array sds = {Value(0.7), exp(s), 2 + y, exp(effects_)[group_],
                            sqrt(1 + square(vector()))};
    const Value& sd = sds[below(sds.size())];
    const int family = below(7);
    const auto term = [&](const auto& at) -> Value {
      switch (family) {
        case 0:
          return bernoulli_logit_lpmf(at(outcomes), at(mean));
        case 1:
          return poisson_log_lpmf(3 * at(outcomes), at(mean) / 4);
        case 2:
          return gamma_lpdf(2 + at(y), exp(s), exp(at(mean) / 4));
        case 3:
          return -exp(s) * square(at(y) - at(mean));
        default:
          return normal_lpdf(at(y), at(mean), at(sd));
      }
    };
    if (below(2) == 0) {
      m_ += term([](const Value& whole) { return whole; });
      return;
    }
    for (int i = 0; i < rows_; ++i) {
      m_ += term([&](const Value& whole) { return whole.shape().empty() ? whole : whole[i]; });
    }
  }

  Model& m_;
  std::mt19937 engine_;
  int rows_ = 0;
  Value effects_;
  Value slopes_;
  Integers group_ = std::vector<int>();
  std::vector<Value> scalars_;
  std::vector<Value> vectors_;  // each has an entry for each row
};

}  // namespace

void write_random_program(Model& m, unsigned seed) {
  ProgramInventor(m, seed).write();
}

}  // namespace mchmc::testing
