// The operations on matrices, against Eigen and finite differences.

#include <Eigen/Dense>

#include "tests/compiler/compiled.hpp"

namespace mchmc::testing {
namespace {

using Dense = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

struct MatrixCase {
  const char* name;
  Value (*ours)(const Value& a, const Value& b);
  Dense (*expected)(const Dense& a, const Dense& b);
};

Dense one_by_one(double number) {
  return Dense::Constant(1, 1, number);
}

Dense well_posed(const Dense& a) {
  return a + 9 * Dense::Identity(a.rows(), a.cols());
}

// a is square, and b has as many rows and 5 columns.
// clang-format off
const std::vector<MatrixCase> kMatrixCases = {
  {"product", [](const Value& a, const Value& b) { return matmul(a, b); },
   [](const Dense& a, const Dense& b) -> Dense { return a * b; }},
  {"product_with_a_constant_matrix", [](const Value& a, const Value& b) { return matmul(rep_matrix(a(0, 0), 9, b.rows()), b); },
   [](const Dense& a, const Dense& b) -> Dense { return Dense::Constant(9, b.rows(), a(0, 0)) * b; }},
  {"cholesky", [](const Value& a, const Value& /*b*/) { return cholesky(add_diag(a, 9)); },
   [](const Dense& a, const Dense& /*b*/) -> Dense { return well_posed(a).llt().matrixL(); }},
  {"left_solve", [](const Value& a, const Value& b) { return mdivide_left_tri_low(add_diag(a, 9), b); },
   [](const Dense& a, const Dense& b) -> Dense { return Dense(well_posed(a).triangularView<Eigen::Lower>()).inverse() * b; }},
  {"right_solve", [](const Value& a, const Value& b) { return mdivide_right_tri_low(transpose(b), add_diag(a, 9)); },
   [](const Dense& a, const Dense& b) -> Dense { return b.transpose() * Dense(well_posed(a).triangularView<Eigen::Lower>()).inverse(); }},
  {"inverse", [](const Value& a, const Value& /*b*/) { return inverse(a); },
   [](const Dense& a, const Dense& /*b*/) -> Dense { return a.inverse(); }},
  {"determinant", [](const Value& a, const Value& /*b*/) { return determinant(a); },
   [](const Dense& a, const Dense& /*b*/) { return one_by_one(a.determinant()); }},
  {"log_determinant", [](const Value& a, const Value& /*b*/) { return log_determinant(a); },
   [](const Dense& a, const Dense& /*b*/) { return one_by_one(std::log(std::abs(a.determinant()))); }},
};
// clang-format on

class OnMatrices : public ::testing::TestWithParam<MatrixCase> {
 protected:
  static constexpr int kColumns = 5;

  static detail::Target of_order(int order) {
    return traced([&](Model& m) {
      const Value a = m.matrix("a", order, order);
      const Value b = m.matrix("b", order, kColumns);
      const Value result = m.report("result", GetParam().ours(a, b));
      m += sin(reshape(result, {result.size()}) * scattered(result.size(), 1));
      m += 0.01 * concatenate({a, b});
    });
  }
};
INSTANTIATE_TEST_SUITE_P(, OnMatrices, ::testing::ValuesIn(kMatrixCases),
                         [](const auto& test) { return test.param.name; });

TEST_P(OnMatrices, MatchesEigenAndFiniteDifferences) {
  for (const int order : {1, 2, 3, 9}) {
    SCOPED_TRACE(order);
    const detail::Target target = of_order(order);
    const std::vector<double> x = scattered(target.definition.dimension, order);
    const Dense expected = GetParam().expected(Dense::Map(x.data(), order, order),
                                               Dense::Map(&x[order * order], order, kColumns));
    const std::vector<double> reported = evaluated(target, x).reported;
    ASSERT_EQ(reported.size(), x.size() + expected.size());
    const Dense found = Dense::Map(&reported[x.size()], expected.rows(), expected.cols());
    EXPECT_LT((found - expected).norm(), 1e-12 * expected.norm());
    expect_gradient_matches_differences(target, x);
  }
}

TEST_P(OnMatrices, IsTheSameOnCudaWithAnyLanes) {
  MCHMC_REQUIRE_CUDA();
  const detail::Target target = of_order(9);
  detail::Hardware hardware = {detail::BackendKind::kCuda, detail::Precision::kDouble};
  for (const int lanes : {1, 32, 64, 4}) {
    hardware.lanes_per_chain = lanes;
    expect_same(whole_evaluation(target, hardware), whole_evaluation(target));
  }
  MCHMC_REQUIRE_NVRTC();
  hardware.engine = detail::Engine::kCompiled;
  expect_same(whole_evaluation(target, hardware), whole_evaluation(target));
}

TEST(Inverse, NeedsNoPivot) {
  const Value exchange = reshape(std::vector{0.0, 2.0, 0.0, 0.0, 0.0, 4.0, -1.0, 0.0, 0.0}, {3, 3});
  EXPECT_DOUBLE_EQ(determinant(exchange).number(), -8);
  EXPECT_DOUBLE_EQ(inverse(exchange)(2, 1).number(), 0.25);
  EXPECT_EQ(determinant(0 * exchange).number(), 0);
}

TEST(Cholesky, TakesMemoryForAFewMatrices) {
  constexpr int kOrder = 120;
  const detail::Target target = traced([](Model& m) {
    const Value covariance = gp_exp_quad_cov(scattered(kOrder), m.scalar("height", lower(0)),
                                             m.scalar("length", lower(0)));
    m += multi_normal_lpdf(scattered(kOrder, 1), 0,
                           add_diag(covariance, m.scalar("noise", lower(0))));
  });
  EXPECT_LT(target.definition.workspace, 8 * kOrder * kOrder);
  expect_gradient_matches_differences(target, {0.1, -0.5, 0.2});
}

}  // namespace
}  // namespace mchmc::testing
