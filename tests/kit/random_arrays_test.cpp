// The random functions that give vectors and matrices, against their first two moments.

#include <Eigen/LU>
#include <numbers>

#include "tests/kit/generating.hpp"

namespace mchmc::testing {
namespace {

using Eigen::Matrix3d;
using Eigen::MatrixXd;
using Eigen::Vector3d;
using Eigen::VectorXd;

constexpr int kArrayVariates = 10000;

Value as_value(const Vector3d& vector) {
  return std::vector<double>(vector.begin(), vector.end());
}

Value as_rows(const Matrix3d& matrix) {
  return stack({as_value(matrix.row(0)), as_value(matrix.row(1)), as_value(matrix.row(2))});
}

/// The mean of term(variate) is within its standard errors of the truth.
template <class Term>
void expect_mean_term(const std::vector<std::vector<double>>& variates, double truth, Term term) {
  double misses = 0;
  double squares = 0;
  for (const std::vector<double>& variate : variates) {
    const double miss = term(variate) - truth;
    misses += miss;
    squares += miss * miss;
  }
  const double sum_error = std::sqrt(std::max(squares - misses * misses / kArrayVariates, 0.0));
  EXPECT_NEAR(misses, 0, kMostErrorsOfVariates * sum_error + 1e-9) << "the truth is " << truth;
}

void expect_two_moments(const char* name, const RandomFormula& formula, const VectorXd& mean,
                        const MatrixXd& covariance) {
  SCOPED_TRACE(name);
  const auto variates = variates_of(formula, kArrayVariates);
  ASSERT_EQ(variates[0].size(), mean.size());
  for (int i = 0; i < mean.size(); ++i) {
    expect_mean_term(variates, mean[i], [&](const auto& x) { return x[i]; });
    for (int j = 0; j <= i; ++j) {
      expect_mean_term(variates, covariance(i, j),
                       [&](const auto& x) { return (x[i] - mean[i]) * (x[j] - mean[j]); });
    }
  }
}

/// Of the entries of a symmetric matrix, from covariance(i, j, k, l).
template <class Covariance>
MatrixXd covariance_of_entries(Covariance covariance) {
  MatrixXd all(9, 9);
  for (int a = 0; a < 9; ++a) {
    for (int b = 0; b < 9; ++b) {
      all(a, b) = covariance(a / 3, a % 3, b / 3, b % 3);
    }
  }
  return all;
}

/// Of two independent cases.
MatrixXd twice_on_the_diagonal(const Matrix3d& covariance) {
  MatrixXd both = MatrixXd::Zero(6, 6);
  both.topLeftCorner(3, 3) = covariance;
  both.bottomRightCorner(3, 3) = covariance;
  return both;
}

class RandomArrays : public ::testing::Test {
 protected:
  static Value squared(const Value& factor) { return matmul(factor, transpose(factor)); }

  const Vector3d mean_{1, -2, 3};
  const Matrix3d scale_{{4, 1.5, -1}, {1.5, 1, 0.2}, {-1, 0.2, 2}};
  const Value centre_ = as_value(mean_);
  const Value matrix_ = as_rows(scale_);
  // What stands above the diagonal must not be read.
  const Value factor_ = cholesky(matrix_) + as_rows(Matrix3d{{0, 9, 9}, {0, 0, NAN}, {0, 0, 0}});
};

TEST_F(RandomArrays, NormalsHaveTheirCovariance) {
  expect_two_moments(
      "standard",
      [](const Value& /*z*/) {
        return stack({std_normal_rng(), std_normal_rng(), std_normal_rng()});
      },
      Vector3d::Zero(), Matrix3d::Identity());
  expect_two_moments(
      "covariance", [&](const Value& z) { return multi_normal_rng(centre_, matrix_ + z); }, mean_,
      scale_);
  expect_two_moments(
      "factor", [&](const Value& z) { return multi_normal_cholesky_rng(z, factor_); },
      Vector3d::Zero(), scale_);
  expect_two_moments(
      "precision", [&](const Value& z) { return multi_normal_prec_rng(centre_, matrix_ + z); },
      mean_, scale_.inverse());

  const Value cases = stack({centre_, -centre_});
  const VectorXd means = (VectorXd(6) << mean_, -mean_).finished();
  expect_two_moments(
      "rows", [&](const Value& z) { return multi_normal_rng(cases + z, matrix_); }, means,
      twice_on_the_diagonal(scale_));
  expect_two_moments(
      "precise rows", [&](const Value& z) { return multi_normal_prec_rng(cases + z, matrix_); },
      means, twice_on_the_diagonal(scale_.inverse()));
}

TEST_F(RandomArrays, StudentVectorsShareADivisorWithinEachCase) {
  expect_two_moments(
      "scale", [&](const Value& z) { return multi_student_t_rng(z + 10, centre_, matrix_); }, mean_,
      1.25 * scale_);
  expect_two_moments(
      "factor",
      [&](const Value& z) { return multi_student_t_cholesky_rng(10, centre_, factor_ + z); }, mean_,
      1.25 * scale_);

  // A shared divisor cancels in a ratio, which is Cauchy.
  const auto variates = variates_of(
      [](const Value& z) {
        return multi_student_t_rng(2, stack({stack({z, z}), stack({z, z})}),
                                   stack({stack({1, 0}), stack({0, 1})}));
      },
      kArrayVariates);
  expect_mean_term(variates, 2 * std::atan(0.25) / std::numbers::pi,
                   [](const auto& x) { return 4 * std::abs(x[0]) < std::abs(x[1]); });
  // Two cases are independent, and each entry is within ±√2 with the chance 1/√2.
  expect_mean_term(variates, 0.5, [](const auto& x) { return x[0] * x[0] < 2 && x[2] * x[2] < 2; });
}

TEST_F(RandomArrays, WishartMatricesHaveTheirMoments) {
  const Matrix3d& s = scale_;
  const MatrixXd direct = covariance_of_entries(
      [&](int i, int j, int k, int l) { return 2.5 * (s(i, k) * s(j, l) + s(i, l) * s(j, k)); });
  expect_two_moments(
      "wishart", [&](const Value& z) { return wishart_rng(z + 2.5, matrix_); }, 2.5 * s.reshaped(),
      direct);
  expect_two_moments(
      "its factor", [&](const Value& z) { return squared(wishart_cholesky_rng(2.5, factor_ + z)); },
      2.5 * s.reshaped(), direct);

  constexpr double kExcess = 15;  // of the degrees of freedom over the size
  const MatrixXd inverse = covariance_of_entries([&](int i, int j, int k, int l) {
    return (2 * s(i, j) * s(k, l) + (kExcess - 1) * (s(i, k) * s(j, l) + s(i, l) * s(j, k))) /
           (kExcess * (kExcess - 1) * (kExcess - 1) * (kExcess - 3));
  });
  expect_two_moments(
      "inverse", [&](const Value& z) { return inv_wishart_rng(z + kExcess + 3, matrix_); },
      s.reshaped() / (kExcess - 1), inverse);
  const auto from_factor = [&](const Value& z) {
    return inv_wishart_cholesky_rng(kExcess + 3, factor_ + z);
  };
  expect_two_moments(
      "its factor", [&](const Value& z) { return squared(from_factor(z)); },
      s.reshaped() / (kExcess - 1), inverse);
  const std::vector<double> factor = variates_of(from_factor)[0];
  EXPECT_THAT((std::array{factor[1], factor[2], factor[5]}), ::testing::Each(0));
}

TEST_F(RandomArrays, LkjCorrelationsHaveTheirVariance) {
  for (const double eta : {1e-3, 2.0}) {
    const MatrixXd covariance = covariance_of_entries([&](int i, int j, int k, int l) {
      return i != j && std::minmax(i, j) == std::minmax(k, l) ? 1 / (2 * eta + 2) : 0;
    });
    const VectorXd unit = Matrix3d::Identity().reshaped();
    expect_two_moments(
        "matrix", [&](const Value& z) { return lkj_corr_rng(3, z + eta); }, unit, covariance);
    expect_two_moments(
        "factor", [&](const Value& z) { return squared(lkj_corr_cholesky_rng(3, z + eta)); }, unit,
        covariance);
  }
  EXPECT_EQ(variates_of([](const Value& z) { return lkj_corr_rng(1, z + 1); })[0],
            std::vector{1.0});
}

TEST_F(RandomArrays, SharesAndCategoriesFollowTheirChances) {
  const Vector3d p{0.2, 0.5, 0.3};
  const Matrix3d of_one = Matrix3d(p.asDiagonal()) - p * p.transpose();
  const Value chances = as_value(p);
  const auto indicators = [](const Value& category) {
    return select(abs(category - std::vector<double>{1, 2, 3}) < 0.5, 1, 0);
  };
  expect_two_moments(
      "categorical", [&](const Value& z) { return indicators(categorical_rng(chances + z)); }, p,
      of_one);
  expect_two_moments(
      "logits",
      [&](const Value& z) { return indicators(categorical_logit_rng(log(chances) + z + 900)); }, p,
      of_one);
  expect_two_moments(
      "multinomial", [&](const Value& z) { return multinomial_rng(chances + z, 200); }, 200 * p,
      200 * of_one);
  expect_two_moments(
      "its logits",
      [&](const Value& z) {
        return multinomial_logit_rng(stack({log(chances), log(chances) + z - 900}),
                                     std::vector<double>{5, 5});
      },
      5 * p.replicate(2, 1), twice_on_the_diagonal(5 * of_one));
  for (const double total : {1e-100, 4.0}) {
    expect_two_moments(
        "dirichlet",
        [&](const Value& z) {
          return dirichlet_rng(total * stack({chances, chances + z}));
        },
        p.replicate(2, 1), twice_on_the_diagonal(of_one / (total + 1)));
  }
}

TEST_F(RandomArrays, NeverChooseACategoryWithoutAChance) {
  const auto certain = [](const Value& z) {
    const Value chances = z + std::vector<double>{0, 0, 1, 0};
    const Value cutpoints = stack({stack({-99, 99}), stack({98, 99})});
    return concatenate({categorical_rng(chances), categorical_logit_rng(log(chances)),
                        multinomial_rng(chances, 7), ordered_probit_rng(z, cutpoints)});
  };
  EXPECT_THAT(variates_of(certain, 50),
              ::testing::Each(std::vector<double>{3, 3, 0, 0, 7, 0, 2, 1}));
}

TEST_F(RandomArrays, RefuseConstantsOutsideTheirDomainsAndElseGiveNan) {
  const Value indefinite = as_rows(Matrix3d{{1, 0, 0}, {0, 1, 2}, {0, 2, 1}});
  expect_outside_domain("positive definite",
                        [&](const Value& z) { return multi_normal_rng(centre_, indefinite + z); });
  expect_outside_domain("multi_normal_cholesky_rng",
                        [&](const Value& z) { return multi_normal_cholesky_rng(0, z - factor_); });
  expect_outside_domain("multi_student_t_rng",
                        [&](const Value& z) { return multi_student_t_rng(z, 0, matrix_); });
  expect_outside_domain("wishart_rng", [&](const Value& z) { return wishart_rng(z + 2, matrix_); });
  expect_outside_domain("inv_wishart_rng",
                        [&](const Value& z) { return inv_wishart_rng(z + 2, matrix_); });
  expect_outside_domain("lkj_corr_rng", [](const Value& z) { return lkj_corr_rng(2, z); });
  expect_outside_domain("dirichlet_rng", [](const Value& z) {
    return dirichlet_rng(stack({1, z}));
  });
  expect_outside_domain("categorical_rng", [](const Value& z) {
    return categorical_rng(stack({0.5, z + 0.6}));
  });
  expect_outside_domain("categorical_rng", [](const Value& z) {
    return categorical_rng(stack({2, z - 1}));
  });
  expect_outside_domain("multinomial_rng", [](const Value& z) {
    return multinomial_rng(stack({0.5, z}), 3);
  });
  expect_outside_domain("multinomial_rng", [](const Value& z) {
    return multinomial_rng(stack({0.5, 0.5}), z + 0.5);
  });
}

TEST_F(RandomArrays, RefuseShapesThatDoNotFit) {
  const auto expect_refusal = [](const char* words, const RandomFormula& formula) {
    EXPECT_THAT([&] { variates_of(formula); },
                ::testing::ThrowsMessage<InputError>(::testing::HasSubstr(words)));
  };
  expect_refusal("cannot be the centre", [&](const Value& z) {
    return multi_normal_rng(stack({z, z}), matrix_);
  });
  expect_refusal("square matrix", [&](const Value& z) { return wishart_rng(z + 5, centre_); });
  expect_refusal("must be a scalar",
                 [&](const Value& z) { return wishart_rng(centre_ + z, matrix_); });
  expect_refusal("must be a vector", [](const Value& z) { return categorical_rng(z + 1); });
  expect_refusal("at least 1", [](const Value& z) { return lkj_corr_rng(0, z + 1); });
  expect_refusal("cannot combine", [&](const Value& z) {
    return normal_rng(centre_, stack({z, z}));
  });
}

}  // namespace
}  // namespace mchmc::testing
