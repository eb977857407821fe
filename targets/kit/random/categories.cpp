// The random functions that choose among categories, or share something out among them.

#include <mchmc/kit/random.hpp>

#include <fmt/format.h>

#include "targets/compiler/graph/values.hpp"
#include "targets/kit/random/arguments.hpp"

namespace mchmc {

using namespace detail;

namespace {

/// draw(vector, its row), for a vector or for each row of a matrix.
template <class Draw>
Value drawn_for_each_case(const Value& cases, Draw draw) {
  if (cases.shape().size() == 1) {
    return draw(cases, 0);
  }
  std::vector<Value> rows;
  rows.reserve(cases.rows());
  for (int row = 0; row < cases.rows(); ++row) {
    rows.push_back(draw(cases[row], row));
  }
  return stack(rows);
}

/// They are all NaN if any logarithm is.
Value shares_from_logarithms(const Value& logarithms) {
  const Value terms = exp(logarithms - log_sum_exp(logarithms));
  return terms / sum(terms);
}

enum class CategoryScale { kChances, kLogits };

Value chances_of_categories(const RandomArguments& given, const Value& vector,
                            CategoryScale scale) {
  return given.simplex(scale == CategoryScale::kChances
                           ? vector
                           : shares_from_logarithms(given.logit(vector, "the logits")));
}

Value category_variates(const char* function, const Value& cases, CategoryScale scale) {
  const RandomArguments given(function);
  given.require_cases(cases, "its argument");
  return drawn_for_each_case(cases, [&](const Value& vector, int /*row*/) {
    const Value ends = cumulative_sum(chances_of_categories(given, vector, scale));
    const Value total = ends[ends.size() - 1];
    const Value place = total * uniform_variates({});
    return select(total > 0, 1 + sum(select(ends <= place, 1, 0)), NAN);
  });
}

/// Each category takes a binomial share of the trials that those before it have left.
Value shared_out_trials(const Value& chances, const Value& trials) {
  const int size = chances.size();
  std::vector<Value> later_chance(size);
  for (int k = size - 1; k > 0; --k) {
    later_chance[k - 1] = later_chance[k] + chances[k];
  }
  std::vector<Value> counts;
  counts.reserve(size);
  Value left = trials;
  for (int k = 0; k < size; ++k) {
    // The last category that has a chance takes all, whatever the rounding.
    const Value share = chances[k] / (chances[k] + later_chance[k]);
    const Value chance = select(later_chance[k] <= 0, 1, select(share > 1, 1, share));
    counts.push_back(binomial_variates(left, chance));
    left -= counts.back();
  }
  return select(chances >= 0, stack(counts), NAN);
}

Value multinomial_variates(const char* function, const Value& cases, CategoryScale scale,
                           const Value& trials) {
  const RandomArguments given(function);
  given.require_cases(cases, "its first argument");
  const bool has_own_trials =
      cases.shape().size() == 2 && trials.shape() == std::vector{cases.rows()};
  if (!has_own_trials) {
    given.require_scalar(trials, "the trials, unless there are some for each row,");
  }
  const Value counts = given.count(trials, "the trials");
  return drawn_for_each_case(cases, [&](const Value& vector, int row) {
    return shared_out_trials(chances_of_categories(given, vector, scale),
                             has_own_trials ? counts[row] : counts);
  });
}

/// The category counts the cutpoints that lie below the predictor with its noise.
template <class Noise>
Value ordered_variates(const char* function, const Value& predictor, const Value& cutpoints,
                       Noise noise) {
  const RandomArguments given(function);
  given.require_cases(cutpoints, "the cutpoints");
  const Value points = given.finite(cutpoints, "the cutpoints");
  const auto cutpoint = [&](int k) {
    return points.shape().size() == 1 ? points[k] : points.column(k);
  };
  const Value centre = given.finite(predictor, "the predictor");
  const Value latent = centre + noise(joint_shape({predictor, cutpoint(0)}));
  Value category = 1;
  for (int k = 0; k < points.shape().back(); ++k) {
    const Value point = cutpoint(k);
    category += select(latent > point, 1, select(latent <= point, 0, NAN));
    if (k > 0) {
      const Value gap = given.positive(point - cutpoint(k - 1), "each gap between cutpoints");
      category = select(gap > 0, category, NAN);
    }
  }
  return category;
}

}  // namespace

template <class>
Value categorical_rng(const Argument& chances) {
  return category_variates("categorical_rng", chances, CategoryScale::kChances);
}

template <class>
Value categorical_logit_rng(const Argument& logits) {
  return category_variates("categorical_logit_rng", logits, CategoryScale::kLogits);
}

template <class>
Value ordered_logistic_rng(const Argument& predictor, const Argument& cutpoints) {
  return ordered_variates("ordered_logistic_rng", predictor, cutpoints, logistic_variates);
}

template <class>
Value ordered_probit_rng(const Argument& predictor, const Argument& cutpoints) {
  return ordered_variates("ordered_probit_rng", predictor, cutpoints, normal_variates);
}

template <class>
Value multinomial_rng(const Argument& chances, const Argument& trials) {
  return multinomial_variates("multinomial_rng", chances, CategoryScale::kChances, trials);
}

template <class>
Value multinomial_logit_rng(const Argument& logits, const Argument& trials) {
  return multinomial_variates("multinomial_logit_rng", logits, CategoryScale::kLogits, trials);
}

template <class>
Value dirichlet_rng(const Argument& concentration) {
  const RandomArguments given("dirichlet_rng");
  given.require_cases(concentration, "the concentration");
  const Value log_gammas =
      log_gamma_variates(concentration.shape(), given.positive(concentration, "the concentration"));
  return drawn_for_each_case(
      log_gammas, [](const Value& vector, int /*row*/) { return shares_from_logarithms(vector); });
}

template Value categorical_rng<>(const Argument&);
template Value categorical_logit_rng<>(const Argument&);
template Value ordered_logistic_rng<>(const Argument&, const Argument&);
template Value ordered_probit_rng<>(const Argument&, const Argument&);
template Value multinomial_rng<>(const Argument&, const Argument&);
template Value multinomial_logit_rng<>(const Argument&, const Argument&);
template Value dirichlet_rng<>(const Argument&);

}  // namespace mchmc
