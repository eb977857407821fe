// The functions of arrays.hpp, against results that are worked out by hand.

#include <gmock/gmock.h>

#include <mchmc/errors.hpp>
#include "tests/kit/models.hpp"

namespace mchmc::testing {
namespace {

struct ArrayCase {
  Value (*function)(const Value& a);  // of the 2 x 3 matrix that counts from 1
  std::vector<int> shape;
  std::vector<double> entries;
};

const std::vector<double> kOneToSix = {1, 2, 3, 4, 5, 6};

// clang-format off
const std::vector<ArrayCase> kArrayCases = {
  {[](const Value& a) { return reshape(a, {3, -1}).column(1); }, {3}, {2, 4, 6}},
  {[](const Value& a) { return reshape(a.column(1), {1, 2, 1}); }, {1, 2, 1}, {2, 5}},
  {[](const Value& a) { return roll(a, 1); }, {2, 3}, {6, 1, 2, 3, 4, 5}},
  {[](const Value& a) { return roll(a, 1, 0); }, {2, 3}, {4, 5, 6, 1, 2, 3}},
  {[](const Value& a) { return roll(a, -7, -1); }, {2, 3}, {2, 3, 1, 5, 6, 4}},
  {[](const Value& a) { return roll(reshape(a, {1, 3, 2}), 4, 1); }, {1, 3, 2}, {5, 6, 1, 2, 3, 4}},
  {[](const Value& a) { return rep_vector(a(1, 0), 2); }, {2}, {4, 4}},
  {[](const Value& a) { return rep_matrix(a(0, 1), 1, 2); }, {1, 2}, {2, 2}},
  {[](const Value& a) { return rep_matrix(a[1], 2); }, {3, 2}, {4, 4, 5, 5, 6, 6}},
  {[](const Value& a) { return mean(a); }, {}, {3.5}},
  {[](const Value& a) { return dot_self(a[1]); }, {}, {77}},
  {[](const Value& a) { return softmax(log(a)); }, {2, 3}, {1 / 6.0, 2 / 6.0, 3 / 6.0, 4 / 15.0, 5 / 15.0, 6 / 15.0}},
  {[](const Value& a) { return log_softmax(1000 * a[0]); }, {3}, {-2000, -1000, 0}},
  {[](const Value& a) { return rows_dot_product(a, a + 1); }, {2}, {20, 92}},
  {[](const Value& a) { return diagonal(a); }, {2}, {1, 5}},
  {[](const Value& a) { return diagonal(transpose(a)); }, {2}, {1, 5}},
  {[](const Value& a) { return diag_matrix(a.column(2)); }, {2, 2}, {3, 0, 0, 6}},
  {[](const Value& a) { return add_diag(a, a(1, 2)); }, {2, 3}, {7, 2, 3, 4, 11, 6}},
  {[](const Value& a) { return add_diag(a, a.column(0)); }, {2, 3}, {2, 2, 3, 4, 9, 6}},
  {[](const Value& a) { return diag_pre_multiply(a.column(1), a); }, {2, 3}, {2, 4, 6, 20, 25, 30}},
  {[](const Value& a) { return diag_post_multiply(a, a[0]); }, {2, 3}, {1, 4, 9, 4, 10, 18}},
  {[](const Value& a) { return quad_form_diag(transpose(a).head(2), a[0].tail(2)); }, {2, 2}, {4, 24, 12, 45}},
  {[](const Value& a) { return multiply_lower_tri_self_transpose(a); }, {2, 2}, {1, 4, 4, 41}},
  {[](const Value& a) { return gp_exp_quad_cov(a.column(0), a(0, 1), a(0, 2)); }, {2, 2}, {4, 4 * std::exp(-0.5), 4 * std::exp(-0.5), 4}},
  {[](const Value& a) { return gp_exp_quad_cov(a, a.head(1), 1, a[0]); }, {2, 1}, {1, std::exp(-6.125)}},
  {[](const Value& a) { return gp_exp_quad_cov(a.tail(1), a, 1, 3); }, {1, 2}, {std::exp(-1.5), 1}},
};
// clang-format on

TEST(Arrays, HaveTheirShapesEntriesAndDerivatives) {
  for (const ArrayCase& tested : kArrayCases) {
    SCOPED_TRACE(&tested - kArrayCases.data());
    const detail::Target target = traced([&](Model& m) {
      const Value result = m.report("result", tested.function(m.matrix("a", 2, 3)));
      EXPECT_EQ(result.shape(), tested.shape);
      m += square(result);
    });
    const std::vector<double> reported = evaluated(target, kOneToSix).reported;
    EXPECT_THAT(std::vector(reported.begin() + std::ssize(kOneToSix), reported.end()),
                ::testing::Pointwise(::testing::DoubleNear(1e-12), tested.entries));
    expect_gradient_matches_differences(target, kOneToSix);
  }
}

TEST(Arrays, NameAWrongShapeBeforeTheyBuildIt) {
  const Value a = reshape(kOneToSix, {2, 3});
  const Value many = rep_vector(1, 100000);
  const std::vector<std::pair<std::function<void()>, const char*>> mistakes = {
      {[&] {
         reshape(a, {4, -1});
       },
       "cannot give a 2 x 3 matrix the shape {4, -1}"},
      {[&] {
         reshape(a, {-1, -1});
       },
       "impossible"},
      {[&] { roll(a, 1, 2); }, "no axis 2"},
      {[&] { rep_vector(a, 2); }, "needs a scalar"},
      {[&] { rep_vector(1, std::int64_t{1} << 32); }, "4294967296 is impossible"},
      {[&] { rep_matrix(1, 100000, 100000); }, "impossible"},
      {[&] { diag_matrix(many); }, "impossible"},
      {[&] { gp_exp_quad_cov(many, 1, 1); }, "impossible"},
      {[&] { multiply_lower_tri_self_transpose(rep_matrix(many, 1)); }, "impossible"},
      {[&] { gp_exp_quad_cov(a, 1, -1); }, "the length scale must be positive"},
      {[&] { mean(a.head(0)); }, "at least one entry"},
      {[&] { softmax(1); }, "needs a vector or a matrix"},
      {[&] { add_diag(a, a[0]); }, "needs a vector of 2"},
      {[&] { diag_pre_multiply(a[0], a); }, "needs a vector of 2"},
      {[&] { quad_form_diag(a, a[0]); }, "needs a square matrix"},
  };
  for (const auto& [mistake, message] : mistakes) {
    EXPECT_THAT(mistake, ::testing::ThrowsMessage<InputError>(::testing::HasSubstr(message)));
  }
}

TEST(Arrays, AKernelWithANegativeScaleIsRejected) {
  const detail::Target target =
      traced([](Model& m) { m += gp_exp_quad_cov(kOneToSix, 1, m.scalar("scale")); });
  EXPECT_FALSE(std::isfinite(evaluated(target, {-1}).log_density));
}

}  // namespace
}  // namespace mchmc::testing

// A model's own functions, outside the namespace as a model file has them.
namespace own_array_functions {

using namespace mchmc;

int softmax(const Value& /*x*/) {
  return 1;
}

int roll(const Value& /*x*/, std::size_t /*shift*/) {
  return 2;
}

int periodic(const Value& /*x*/, float /*period*/) {
  return 3;
}

int cov_matrix() {
  return 4;
}

TEST(Arrays, YieldToAModelsOwnFunctions) {
  const std::vector<double> numbers = {1, 2};
  EXPECT_EQ(softmax(Value(numbers)), 1);
  EXPECT_EQ(roll(Value(numbers), 1), 2);
  EXPECT_EQ(periodic(Value(1), 24), 3);
  EXPECT_EQ(cov_matrix(), 4);
}

}  // namespace own_array_functions
