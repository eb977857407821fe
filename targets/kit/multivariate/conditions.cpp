#include "targets/kit/multivariate/conditions.hpp"

#include <fmt/format.h>

#include <functional>

#include <mchmc/errors.hpp>
#include <mchmc/kit/arrays.hpp>
#include <mchmc/kit/functions.hpp>
#include "targets/kit/arrays/rows.hpp"
#include "targets/kit/domains.hpp"

namespace mchmc::detail {
namespace {

/// How far data may miss an equation, and how far what is computed may: that is wide enough for the
/// rounding of a long sum in float.
constexpr double kMarginOfData = 1e-6;
constexpr double kMarginOfRounding = 1e-3;

double margin_for(const Value& value) {
  return is_constant(view_of(value)) ? kMarginOfData : kMarginOfRounding;
}

Value unless_all(const Condition& holds) {
  return mchmc::sum(nan_unless(holds));
}

bool is_always_rejected(const Value& rejection) {
  return is_constant(view_of(rejection)) && std::isnan(rejection.number());
}

/// The flat places of the entries above a square matrix's diagonal.
std::vector<int> places_above_diagonal(const Value& matrix) {
  std::vector<int> places;
  for (int row = 0; row < matrix.rows(); ++row) {
    for (int column = row + 1; column < matrix.columns(); ++column) {
      places.push_back(row * matrix.columns() + column);
    }
  }
  return places;
}

bool are_one_entry(const View& view, int first, int second) {
  if (view.node->kind != Node::Kind::kGather) {
    return false;
  }
  const std::vector<int>& sources = view.node->integers();
  return sources[place_of(view, first)] == sources[place_of(view, second)];
}

/// `duty` is such as "be symmetric".
Value unless_it_does(const Condition& holds, const Value& value, const std::string& role,
                     const char* duty) {
  Value rejection = unless_all(holds);
  if (is_always_rejected(rejection)) {
    throw InputError(fmt::format("{} must {}, unlike {}", role, duty, describe(value)));
  }
  return rejection;
}

}  // namespace

Value unless_positive(const Value& value, const std::string& role) {
  check(value, kPositive, role.c_str());
  return unless_all(value > 0);
}

Value unless_counts(const Value& value, const std::string& role) {
  check(value, kCount, role.c_str());
  return unless_all(value >= 0);
}

Value unless_simplex(const Value& shares, const std::string& role) {
  check(shares, kNotNegative, role.c_str());
  const Value totals = row_sums(shares);
  for (int row = 0; is_constant(view_of(totals)) && row < totals.size(); ++row) {
    const double total = constant_at(view_of(totals), row);
    if (!(std::abs(total - 1) <= kMarginOfData)) {
      const std::string which = totals.shape().empty() ? "" : fmt::format("row {} of ", row);
      throw InputError(
          fmt::format("{}: {}{} must sum to 1, not {}", role, which, describe(shares), total));
    }
  }
  return unless_all(shares >= 0) + unless_all(mchmc::abs(totals - 1) <= kMarginOfRounding);
}

Value unless_increasing(const Value& points, const std::string& role) {
  const int gaps = points.shape().back() - 1;
  return unless_it_does(part_of_rows(points, 0, gaps) < part_of_rows(points, 1, gaps), points, role,
                        "increase");
}

// A parameter's two halves are the same entries, which need no test.
Value unless_symmetric(const Value& matrix, const std::string& role) {
  const int order = matrix.rows();
  const auto mirrored = [&](int place) { return place % order * order + place / order; };
  std::vector<int> places = places_above_diagonal(matrix);
  std::erase_if(places,
                [&](int place) { return are_one_entry(view_of(matrix), place, mirrored(place)); });
  const auto for_each_place = [&](const Value& source, auto entry) {
    return rearranged(source, {static_cast<int>(places.size())},
                      [&](int i) { return entry(places[i]); });
  };
  const Value misses = for_each_place(matrix, std::identity()) - for_each_place(matrix, mirrored);
  const Value roots = mchmc::sqrt(margin_for(matrix) * mchmc::abs(diagonal(matrix)));
  const Value margins = for_each_place(roots, [&](int place) { return place / order; }) *
                        for_each_place(roots, [&](int place) { return place % order; });
  return unless_it_does(mchmc::abs(misses) <= margins, matrix, role, "be symmetric");
}

Value unless_unit_diagonal(const Value& matrix, const std::string& role) {
  return unless_it_does(mchmc::abs(diagonal(matrix) - 1) <= margin_for(matrix), matrix, role,
                        "have 1 all along its diagonal");
}

Value unless_lower_triangular(const Value& matrix, const std::string& role) {
  std::vector<int> places = places_above_diagonal(matrix);
  const auto count = static_cast<int>(places.size());
  const Value above = gathered(matrix, std::move(places), {count});
  return unless_it_does(mchmc::abs(above) <= 0, matrix, role, "be 0 above its diagonal");
}

Value unless_cholesky_factor(const Value& factor, const std::string& role) {
  const Value is_triangle = unless_lower_triangular(factor, role);
  return is_triangle + unless_positive(diagonal(factor), role + "'s diagonal");
}

Value unless_correlation_factor(const Value& factor, const std::string& role) {
  const Value is_factor = unless_cholesky_factor(factor, role);
  const Value misses = mchmc::abs(row_sums(factor * factor) - 1);
  return is_factor +
         unless_it_does(misses <= margin_for(factor), factor, role, "have rows of length 1");
}

Value unless_nearly_zero(const Value& misses, const Value& scale, const Value& value,
                         const std::string& role, const char* duty) {
  return unless_it_does(mchmc::abs(misses) <= margin_for(value) * scale, value, role, duty);
}

Factored factored(const Value& matrix, const std::string& role) {
  require_square(matrix, role);
  const Value is_symmetric = unless_symmetric(matrix, role);
  const Value factor = cholesky(matrix);
  return {factor, is_symmetric + unless_all(diagonal(factor) > 0)};
}

Value log_diagonal_sum(const Value& factor) {
  return mchmc::sum(mchmc::log(diagonal(factor)));
}

}  // namespace mchmc::detail
