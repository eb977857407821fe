// Distributions of one category out of K, with or without an order.

#include <fmt/format.h>

#include <algorithm>

#include <mchmc/errors.hpp>
#include <mchmc/model.hpp>
#include "targets/compiler/graph/density_call.hpp"
#include "targets/kit/arrays/rows.hpp"
#include "targets/kit/multivariate/conditions.hpp"

namespace mchmc {

using namespace detail;

namespace {

/// y, as a category from 1 to `count` for each case. One number serves for all rows of the table.
Value categories_for(const Value& y, int count, const Value& table, const char* function) {
  if (!is_constant(view_of(y))) {
    throw InputError(fmt::format("{}: y must be data, and cannot depend on a parameter", function));
  }
  for (int i = 0; i < y.size(); ++i) {
    const double category = constant_at(view_of(y), i);
    if (!(category >= 1 && category <= count && category == std::floor(category))) {
      const std::string entry = subscript(y.shape(), i);
      throw InputError(
          fmt::format("{}: y must be a whole number from 1 to {}, but {}{} is {}{}", function,
                      count, entry.empty() ? "" : "entry " + entry + " of ", describe(y), category,
                      category == 0 ? "; add 1 to indices or a factor, which count from 0" : ""));
    }
  }
  if (table.shape().size() == 1) {
    return y;
  }
  if (!y.shape().empty() && y.shape() != std::vector{table.rows()}) {
    throw InputError(fmt::format("{} needs a row for each entry of {}, not {}", function,
                                 describe(y), describe(table)));
  }
  return y.shape().empty() ? rep_vector(y, table.rows()) : y;
}

/// For each case, the entry of its row at a constant place from 1, or else the nearest entry.
Value entries_at(const Value& places, const Value& table) {
  const int width = table.shape().back();
  const int row_step = table.shape().size() == 1 ? 0 : width;
  return rearranged(table, places.shape(), [&](int i) {
    const auto place = static_cast<int>(constant_at(view_of(places), i));
    return i * row_step + std::clamp(place, 1, width) - 1;
  });
}

Value log_share_of(const Value& y, const Value& log_shares, const char* function) {
  return entries_at(categories_for(y, log_shares.shape().back(), log_shares, function), log_shares);
}

/// The cutpoints on both sides of each case. The first and the last category have only one, which
/// then stands twice.
struct Cuts {
  Value below;
  Value above;
  Condition has_below;
  Condition has_above;
  Condition has_both;
  Value rejection;
};

Cuts cuts_around(const Value& y, const Value& cutpoints, const char* function) {
  require_rows(cutpoints, function);
  const int count = cutpoints.shape().back() + 1;
  if (count < 2) {
    throw InputError(fmt::format("{} needs at least one cutpoint", function));
  }
  const Value categories = categories_for(y, count, cutpoints, function);
  return {.below = entries_at(categories - 1, cutpoints),
          .above = entries_at(categories, cutpoints),
          .has_below = categories > 1,
          .has_above = categories<count, .has_both = (categories - 1) * (count - categories)> 0,
          .rejection = unless_increasing(cutpoints, fmt::format("{}: the cutpoints", function))};
}

/// ln(1 − eˣ) between two cutpoints, and 0 at the ends. Where x is not negative, the cutpoints are
/// out of order or rounding has closed their gap.
Value log_share_between(const Cuts& cuts, const Value& x) {
  return select(cuts.has_both, log1m_exp(select(cuts.has_both, x, -1)), 0);
}

/// x·slopes, where x is a matrix, or one row for all cases.
Value linear_predictor(const Value& x, const Value& slopes, const char* function) {
  require_rows(x, function);
  if (slopes.shape().front() != x.shape().back()) {
    throw InputError(
        fmt::format("{} cannot multiply {} by {}", function, describe(x), describe(slopes)));
  }
  return x.shape().size() == 2 ? matmul(x, slopes) : matmul(stack({x}), slopes)[0];
}

}  // namespace

template <class>
Value categorical_lpmf(const Argument& y, const Argument& shares) {
  const detail::DensityCall call(y);
  require_rows(shares, "categorical_lpmf");
  const Value rejection = unless_simplex(shares, "categorical_lpmf: the shares");
  return log_share_of(y, log(shares), "categorical_lpmf") + rejection;
}

template <class>
Value categorical_logit_lpmf(const Argument& y, const Argument& logits) {
  const detail::DensityCall call(y);
  require_rows(logits, "categorical_logit_lpmf");
  const Value categories =
      categories_for(y, logits.shape().back(), logits, "categorical_logit_lpmf");
  return entries_at(categories, logits) - row_log_sum_exps(logits);
}

template <class>
Value categorical_logit_glm_lpmf(const Argument& y, const Argument& x, const Argument& intercepts,
                                 const Argument& slopes) {
  const detail::DensityCall call(y);
  const char* function = "categorical_logit_glm_lpmf";
  if (slopes.shape().size() != 2 || intercepts.shape() != std::vector{slopes.columns()}) {
    throw InputError(
        fmt::format("{} needs an intercept and a column of slopes for each category, "
                    "not {} and {}",
                    function, describe(intercepts), describe(slopes)));
  }
  const Value effects = linear_predictor(x, slopes, function);
  return categorical_logit_lpmf(y, effects + in_each_row(intercepts, effects.shape()));
}

// σ(b) − σ(a) = σ(b)·σ(−a)·(1 − e^(a − b)), which cancels nowhere.
template <class>
Value ordered_logistic_lpmf(const Argument& y, const Argument& predictor,
                            const Argument& cutpoints) {
  const detail::DensityCall call(y);
  const Cuts cuts = cuts_around(y, cutpoints, "ordered_logistic_lpmf");
  const Value over_below = select(cuts.has_below, log1p_exp(cuts.below - predictor), 0);
  const Value under_above = select(cuts.has_above, log1p_exp(predictor - cuts.above), 0);
  return log_share_between(cuts, cuts.below - cuts.above) - over_below - under_above +
         cuts.rejection;
}

template <class>
Value ordered_logistic_glm_lpmf(const Argument& y, const Argument& x, const Argument& slopes,
                                const Argument& cutpoints) {
  const detail::DensityCall call(y);
  require_axes(slopes, 1, "ordered_logistic_glm_lpmf, as the slopes,");
  return ordered_logistic_lpmf(y, linear_predictor(x, slopes, "ordered_logistic_glm_lpmf"),
                               cutpoints);
}

// Φ(b) − Φ(a) = Φ(−a) − Φ(−b). The form that lies further in the left tail keeps its digits.
template <class>
Value ordered_probit_lpmf(const Argument& y, const Argument& predictor, const Argument& cutpoints) {
  const detail::DensityCall call(y);
  const Cuts cuts = cuts_around(y, cutpoints, "ordered_probit_lpmf");
  const Value a = cuts.below - predictor;
  const Value b = cuts.above - predictor;
  const Value side = select(cuts.has_both, a + b, select(cuts.has_below, 1, -1));
  const Value log_greater = std_normal_lcdf(select(side > 0, -a, b));
  const Value log_lesser = std_normal_lcdf(select(side > 0, -b, a));
  return log_greater + log_share_between(cuts, log_lesser - log_greater) + cuts.rejection;
}

template Value categorical_lpmf<>(const Argument&, const Argument&);
template Value categorical_logit_lpmf<>(const Argument&, const Argument&);
template Value categorical_logit_glm_lpmf<>(const Argument&, const Argument&, const Argument&,
                                            const Argument&);
template Value ordered_logistic_lpmf<>(const Argument&, const Argument&, const Argument&);
template Value ordered_logistic_glm_lpmf<>(const Argument&, const Argument&, const Argument&,
                                           const Argument&);
template Value ordered_probit_lpmf<>(const Argument&, const Argument&, const Argument&);

}  // namespace mchmc
