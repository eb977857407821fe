// The symmetric eigendecomposition, against Eigen and finite differences.

#include <Eigen/Dense>

#include <mchmc/errors.hpp>
#include "targets/kit/algebra.hpp"
#include "tests/compiler/compiled.hpp"

namespace mchmc::testing {
namespace {

using detail::symmetric_eigen;

detail::Target spectrum_of_order(int order) {
  return traced([&](Model& m) {
    const auto [values, vectors] = symmetric_eigen(m.matrix("a", order, order));
    const Value entries = m.report("entries", concatenate({values, transpose(vectors)}));
    m += sin(entries * scattered(entries.size(), 1));
  });
}

TEST(SymmetricEigen, MatchesEigenAndFiniteDifferences) {
  for (const int order : {1, 2, 3, 9}) {
    SCOPED_TRACE(order);
    const detail::Target target = spectrum_of_order(order);
    const std::vector<double> x = scattered(order * order, order);
    const Eigen::MatrixXd a = Eigen::MatrixXd::Map(x.data(), order, order);
    const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> expected((a + a.transpose()) / 2);
    const std::vector<double> reported = evaluated(target, x).reported;
    for (int i = 0; i < order; ++i) {
      EXPECT_NEAR(reported[x.size() + i], expected.eigenvalues()[i], 1e-13);
      Eigen::VectorXd vector = expected.eigenvectors().col(i);
      const auto leads = [&](double entry) { return entry * entry > 1 / (M_PI * order); };
      vector *= std::copysign(1, *std::find_if(vector.begin(), vector.end(), leads));
      const double* found = &reported[x.size() + (1 + i) * order];
      EXPECT_LT((Eigen::VectorXd::Map(found, order) - vector).norm(), 1e-12);
    }
    expect_gradient_matches_differences(target, x);
  }
}

TEST(SymmetricEigen, HasTheGradientOfItsValuesWhereSomeAreEqual) {
  const auto log_determinant_by = [](bool uses_values) {
    return traced([&](Model& m) {
      const Value column = m.matrix("column", 5, 1);
      const Value a = add_diag(matmul(column, transpose(column)), exp(m.scalar("shift")));
      m += uses_values ? sum(log(symmetric_eigen(a).values)) : log_determinant(a);
    });
  };
  for (const std::vector<double>& x : {scattered(6), std::vector<double>(6)}) {
    expect_same(evaluated(log_determinant_by(true), x), evaluated(log_determinant_by(false), x));
  }
}

// Most of this covariance's eigenvalues differ by less than rounding.
TEST(SymmetricEigen, GivesTheGradientOfASmoothGaussianProcess) {
  constexpr int kOrder = 30;
  const auto process_by = [](bool uses_vectors) {
    return traced([&](Model& m) {
      const Value x = exp(m.vector("x", 3));
      const Value covariance = gp_exp_quad_cov(scattered(kOrder), x[0], x[1]);
      const Value y = scattered(kOrder, 1);
      if (uses_vectors) {
        const auto [values, vectors] = symmetric_eigen(covariance);
        m += normal_lpdf(matmul(transpose(vectors), y), 0, sqrt(values + x[2]));
      } else {
        m += multi_normal_lpdf(y, 0, add_diag(covariance, x[2]));
      }
    });
  };
  const Evaluation expected = whole_evaluation(process_by(false));
  expect_same(whole_evaluation(process_by(true)), expected);
  expect_same(whole_evaluation(process_by(true), {}), expected, 1e-3);
}

TEST(SymmetricEigen, IsAConstantAtOnceAndNanWhereNotFinite) {
  const auto of = [](double corner) {
    return symmetric_eigen(reshape(std::vector{2.0, corner, corner, 2.0}, {2, 2}));
  };
  EXPECT_DOUBLE_EQ(of(1).values[1].number(), 3);
  EXPECT_DOUBLE_EQ(of(1).vectors(1, 0).number(), -std::sqrt(0.5));
  EXPECT_TRUE(std::isnan(of(NAN).values[0].number()));
  EXPECT_TRUE(std::isnan(of(HUGE_VAL).vectors(0, 0).number()));
  EXPECT_THROW(symmetric_eigen(rep_matrix(1, 2, 3)), InputError);
}

TEST(SymmetricEigen, IsTheSameOnCudaWithAnyLanes) {
  MCHMC_REQUIRE_CUDA();
  const detail::Target target = spectrum_of_order(6);
  detail::Hardware hardware = {detail::BackendKind::kCuda, detail::Precision::kDouble};
  for (const int lanes : {1, 64, 4}) {
    hardware.lanes_per_chain = lanes;
    expect_same(whole_evaluation(target, hardware), whole_evaluation(target));
  }
  MCHMC_REQUIRE_NVRTC();
  hardware.engine = detail::Engine::kCompiled;
  expect_same(whole_evaluation(target, hardware), whole_evaluation(target));
}

}  // namespace
}  // namespace mchmc::testing
