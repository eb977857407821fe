// The distributions and special functions against SciPy's values in reference_values.txt, and
// against finite differences, on every back end.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cfloat>
#include <fstream>
#include <sstream>

#include "tests/kit/univariate.hpp"

namespace mchmc::testing {
namespace {

/// A function, and where the table has its values.
struct TabulatedFunction {
  std::string name;
  KitFunction function;
  std::size_t column = 0;
  std::size_t counts = 0;
  bool is_density = false;
};

/// They share a model, since an ensemble is slow to make on an emulated GPU.
using TabulatedGroup = std::vector<TabulatedFunction>;

std::vector<TabulatedGroup> tabulated_groups() {
  std::vector<TabulatedGroup> groups = {{{"Phi", &Phi<>},
                                         {"inv_Phi", &inv_Phi<>},
                                         {"erfc", &erfc<>},
                                         {"inv_erfc", &inv_erfc<>},
                                         {"logit", &logit<>},
                                         {"log_inv_logit", &log_inv_logit<>}},
                                        {{"tgamma", &tgamma<>},
                                         {"lbeta", &lbeta<>},
                                         {"gamma_p", &gamma_p<>},
                                         {"gamma_q", &gamma_q<>},
                                         {"inc_beta", &inc_beta<>},
                                         {"cbrt", &cbrt<>}},
                                        {{"tan", &tan<>},
                                         {"asin", &asin<>},
                                         {"acos", &acos<>},
                                         {"atan", &atan<>},
                                         {"atan2", &atan2<>}},
                                        {{"sinh", &sinh<>},
                                         {"cosh", &cosh<>},
                                         {"asinh", &asinh<>},
                                         {"acosh", &acosh<>},
                                         {"atanh", &atanh<>}}};
  for (const UnivariateFamily& family : kUnivariateFamilies) {
    groups.push_back({{family.name, family.log_density, 0, family.counts, true},
                      {family.name, family.lcdf, 1, family.counts},
                      {family.name, family.lccdf, 2, family.counts}});
  }
  return groups;
}

struct TabulatedRows {
  std::vector<std::vector<double>> points;
  std::vector<double> values;
};

TabulatedRows rows_for(const TabulatedFunction& tabulated) {
  std::ifstream table(MCHMC_SOURCE_DIR "/tests/kit/reference_values.txt");
  TabulatedRows rows;
  for (std::string line; std::getline(table, line);) {
    std::istringstream words(line);
    std::string word;
    if (words >> word && word == tabulated.name) {
      std::vector<double>& point = rows.points.emplace_back();
      while (words >> word && word != "=") {
        point.push_back(std::stof(word));
      }
      double value = NAN;
      for (std::size_t column = 0; column <= tabulated.column; ++column) {
        words >> word >> value;
      }
      rows.values.push_back(value);
    }
  }
  return rows;
}

/// What rounding errors are relative to. A tail keeps its digits however near 0 it is. A density is
/// a sum of terms, which are as large as n·ln n for a shape or count n.
double rounding_scale(const TabulatedFunction& tabulated, const std::vector<double>& point,
                      double value) {
  if (!tabulated.is_density) {
    // With a small shape, the upper tail is what is left of a lower one near 1.
    const double loss = tabulated.name == "gamma" ? std::max(1.0, 0.2 / point[1]) : 1;
    return loss * std::abs(value);
  }
  constexpr double kLargestShape = 1e4;
  constexpr double kRoundingsInTolerance = 100;
  double terms = 1;
  for (const double x : point) {
    if (x > 1 && x <= kLargestShape) {
      terms = std::max(terms, x * std::log(x) / kRoundingsInTolerance);
    }
  }
  return std::abs(value) + terms;
}

double size_or_one(double x) {
  return x == 0 ? 1 : std::abs(x);
}

/// Central differences of the fourth order, times the size of the argument.
double scaled_difference(const KitFunction& function, const std::vector<double>& point,
                         std::size_t k) {
  constexpr double kStep = 1e-5;
  const auto moved = [&](double steps) {
    std::vector<double> other = point;
    other[k] += steps * kStep * size_or_one(point[k]);
    return function.at(other);
  };
  return (8 * (moved(1) - moved(-1)) - (moved(2) - moved(-2))) / (12 * kStep);
}

class Tabulated : public ::testing::TestWithParam<TabulatedGroup> {
 protected:
  using Results = std::vector<std::vector<KitResult>>;

  void SetUp() override {
    for (const TabulatedFunction& tabulated : GetParam()) {
      rows_.push_back(rows_for(tabulated));
      ASSERT_FALSE(rows_.back().points.empty()) << tabulated.name;
      calls_.push_back({tabulated.function, tabulated.counts, rows_.back().points});
    }
  }

  /// Calls visit(function's index, point's index).
  void for_each_row(const std::function<void(std::size_t, std::size_t)>& visit) const {
    for (std::size_t f = 0; f < rows_.size(); ++f) {
      for (std::size_t i = 0; i < rows_[f].points.size(); ++i) {
        SCOPED_TRACE(fmt::format("{}, column {}, at {}", GetParam()[f].name, GetParam()[f].column,
                                 fmt::join(rows_[f].points[i], ", ")));
        visit(f, i);
      }
    }
  }

  /// Besides the tolerance, a result may move as it would if its arguments were rounded.
  void expect_as_in_double(const detail::Hardware& hardware) const {
    const bool is_float = hardware.precision == detail::Precision::kFloat;
    const double tolerance = is_float ? 2e-5 : 1e-11;
    const double epsilon = is_float ? FLT_EPSILON : DBL_EPSILON;
    // A derivative may pass through the square of so small a number.
    const double underflow = std::sqrt(is_float ? FLT_MIN : DBL_MIN);
    const Results exact = results_of(calls_);
    const Results other = results_of(calls_, hardware);
    for_each_row([&](std::size_t f, std::size_t i) {
      const std::vector<double>& point = rows_[f].points[i];
      const KitResult& wanted = exact[f][i];
      double sensitivity = 0;
      for (std::size_t k = 0; k < point.size(); ++k) {
        sensitivity += std::abs(point[k] * wanted.slopes[k]);
      }
      const double scale = rounding_scale(GetParam()[f], point, wanted.value);
      EXPECT_NEAR(other[f][i].value, rows_[f].values[i],
                  tolerance * scale + 4 * epsilon * sensitivity + underflow);
      for (std::size_t k = 0; k < point.size(); ++k) {
        const double margin = 10 * tolerance * (scale + sensitivity) + underflow;
        EXPECT_NEAR(other[f][i].slopes[k], wanted.slopes[k],
                    tolerance * std::abs(wanted.slopes[k]) + margin / size_or_one(point[k]))
            << "argument " << k;
      }
    });
  }

  std::vector<TabulatedRows> rows_;
  std::vector<KitCalls> calls_;
};

INSTANTIATE_TEST_SUITE_P(, Tabulated, ::testing::ValuesIn(tabulated_groups()),
                         [](const auto& test) { return test.param[0].name; });

TEST_P(Tabulated, MatchesSciPyAndFiniteDifferences) {
  const Results results = results_of(calls_);
  for_each_row([&](std::size_t f, std::size_t i) {
    const TabulatedFunction& tabulated = GetParam()[f];
    const std::vector<double>& point = rows_[f].points[i];
    const double value = rows_[f].values[i];
    const double scale = rounding_scale(tabulated, point, value) + DBL_MIN;
    EXPECT_NEAR(tabulated.function.at(point), value, 1e-11 * scale);
    EXPECT_NEAR(results[f][i].value, value, 1e-11 * scale);
    for (std::size_t k = tabulated.counts; k < point.size(); ++k) {
      const double difference = scaled_difference(tabulated.function, point, k);
      EXPECT_NEAR(results[f][i].slopes[k] * size_or_one(point[k]), difference,
                  1e-7 * (std::abs(difference) + scale))
          << "argument " << k;
    }
  });
}

TEST_P(Tabulated, HoldsInFloat) {
  expect_as_in_double({.precision = detail::Precision::kFloat});
}

TEST_P(Tabulated, IsTheSameOnCuda) {
  MCHMC_REQUIRE_CUDA();
  expect_as_in_double({detail::BackendKind::kCuda, detail::Precision::kFloat});
  expect_as_in_double({detail::BackendKind::kCuda, detail::Precision::kDouble});
}

}  // namespace
}  // namespace mchmc::testing
