// One category out of K, with or without an order, and counts that are split among categories.

#include <fmt/format.h>

#include <mchmc/kit/random.hpp>
#include "targets/kit/distributions/counts.hpp"
#include "targets/stan/library/distributions/cases.hpp"

namespace mchmc::detail::stan::distributions {
namespace {

/// The categories pick entries, so they must be known.
template <class... Values>
Quantity sum_over_categories(const Call& call, int cases, Value (*mass)(const Values&...)) {
  if (cases == 0) {
    return 0;
  }
  if (!call.arguments[0].is_known()) {
    throw NotKnown("the categories must follow from the data alone");
  }
  require_finite_from(1, call);
  return mchmc::sum(with_values<sizeof...(Values)>(call.values(), mass));
}

Formula unordered_mass(OfTwo* mass) {
  return [=](const Call& call) {
    return sum_over_categories(call, count_of_cases(call, {{0, 0}}), mass);
  };
}

/// Without cutpoints, the one category is certain.
Value mass_of_only_category(const Value& y) {
  return categorical_logit_lpmf(y, std::vector{0.0});
}

Value ordered_logistic_mass(const Argument& y, const Argument& predictor,
                            const Argument& cutpoints) {
  return cutpoints.size() == 0 ? mass_of_only_category(y)
                               : ordered_logistic_lpmf(y, predictor, cutpoints);
}

Formula ordered_mass(OfThree* mass) {
  return [=](const Call& call) {
    return sum_over_categories(call, count_of_cases(call, {{0, 0}, {1, 0}, {2, 1}}), mass);
  };
}

Quantity categorical_regression(const Call& call) {
  return sum_over_categories(call, count_of_cases(call, {{0, 0}, {1, 1}}),
                             &categorical_logit_glm_lpmf<>);
}

Quantity ordered_regression(const Call& call) {
  require_equal_widths(call, 1, 2);
  const int cases = count_of_cases(call, {{0, 0}, {1, 1}});
  return call.arguments[3].size() == 0
             ? sum_over_categories(call, cases, mass_of_only_category)
             : sum_over_categories(call, cases, &ordered_logistic_glm_lpmf<>);
}

Formula mass_of_split(FamilyMember mass, const char* name) {
  return [mass = std::move(mass), name](const Call& call) {
    require_equal_widths(call, 0, 1);
    require_finite_from(1, call);
    return mass.apply(name, call.values());
  };
}

/// It is a ratio of rising factorials, as the beta-binomial's is.
Value dirichlet_multinomial_mass(Requirements& needs, const Value& y, const Value& concentration) {
  needs.of_constant(y, kCount, "y");
  needs.of_constant(concentration, kPositive, "the concentration");
  if (y.size() == 0) {
    return 0;
  }
  return mchmc::sum(log_multisets(concentration, y)) -
         log_multisets(mchmc::sum(concentration), mchmc::sum(y));
}

Quantity dirichlet_multinomial_draw(const Call& call) {
  const RandomArguments given("dirichlet_multinomial_rng");
  given.require_cases(call[0], "the concentration");
  const Value shares = dirichlet_rng(given.positive(call[0], "the concentration"));
  return multinomial_rng(shares, given.count(call[1], "the trials"));
}

template <class... Values>
Formula one_draw(Value (*draw)(const Values&...)) {
  return [=](const Call& call) { return with_values<sizeof...(Values)>(call.values(), draw); };
}

}  // namespace

void add_categorical_families(Library& library) {
  library.add("categorical_lpmf", {"real(ints, vector)", unordered_mass(categorical_lpmf<>)});
  library.add("categorical_logit_lpmf",
              {"real(ints, vector)", unordered_mass(categorical_logit_lpmf<>)});
  library.add("categorical_logit_glm_lpmf",
              {"real(ints, matrix|row_vector, vector, matrix)", categorical_regression});
  add_random_function(library, "categorical_rng", {"int(vector)", one_draw(&categorical_rng<>)});
  add_random_function(library, "categorical_logit_rng",
                      {"int(vector)", one_draw(&categorical_logit_rng<>)});

  const char* of_ordered = "real(ints, real|vector, vector|vector[])";
  library.add("ordered_logistic_lpmf", {of_ordered, ordered_mass(ordered_logistic_mass)});
  library.add("ordered_probit_lpmf", {of_ordered, ordered_mass(ordered_probit_lpmf<>)});
  library.add("ordered_logistic_glm_lpmf",
              {"real(ints, matrix|row_vector, vector, vector)", ordered_regression});
  add_random_function(library, "ordered_logistic_rng",
                      {"int(real, vector)", one_draw(&ordered_logistic_rng<>)});
  add_random_function(library, "ordered_probit_rng",
                      {"int(real, vector)", one_draw(&ordered_probit_rng<>)});

  const auto add_split = [&](const char* name, FamilyMember mass) {
    library.add(name, {"real(int[], vector)", mass_of_split(std::move(mass), name)});
  };
  add_split("multinomial_lpmf", &multinomial_lpmf<>);
  add_split("multinomial_logit_lpmf", &multinomial_logit_lpmf<>);
  add_split("dirichlet_multinomial_lpmf", dirichlet_multinomial_mass);
  const char* of_splitting = "int[](vector, int)";
  add_random_function(library, "multinomial_rng", {of_splitting, one_draw(&multinomial_rng<>)});
  add_random_function(library, "multinomial_logit_rng",
                      {of_splitting, one_draw(&multinomial_logit_rng<>)});
  add_random_function(library, "dirichlet_multinomial_rng",
                      {of_splitting, dirichlet_multinomial_draw});
}

}  // namespace mchmc::detail::stan::distributions
