// The distributions of multivariate.hpp against the numbers of multivariate_numbers.py.

#include <gmock/gmock.h>

#include <mchmc/errors.hpp>
#include "host/backend/gpu/cuda_module.hpp"
#include "tests/kit/models.hpp"
#include "tests/support/program.hpp"

namespace mchmc::testing {
namespace {

using nlohmann::json;
using Arguments = const std::vector<Value>&;

// clang-format off
const std::map<std::string, Value (*)(Arguments)> kMultivariate = {
  {"dirichlet", [](Arguments a) { return dirichlet_lpdf(a[0], a[1]); }},
  {"multi_normal", [](Arguments a) { return multi_normal_lpdf(a[0], a[1], a[2]); }},
  {"multi_normal_cholesky", [](Arguments a) { return multi_normal_cholesky_lpdf(a[0], a[1], a[2]); }},
  {"multi_normal_prec", [](Arguments a) { return multi_normal_prec_lpdf(a[0], a[1], a[2]); }},
  {"multi_student_t", [](Arguments a) { return multi_student_t_lpdf(a[0], a[1], a[2], a[3]); }},
  {"multi_student_t_cholesky", [](Arguments a) { return multi_student_t_cholesky_lpdf(a[0], a[1], a[2], a[3]); }},
  {"wishart", [](Arguments a) { return wishart_lpdf(a[0], a[1], a[2]); }},
  {"inv_wishart", [](Arguments a) { return inv_wishart_lpdf(a[0], a[1], a[2]); }},
  {"lkj_corr", [](Arguments a) { return lkj_corr_lpdf(a[0], a[1]); }},
  {"lkj_corr_cholesky", [](Arguments a) { return lkj_corr_cholesky_lpdf(a[0], a[1]); }},
  {"categorical", [](Arguments a) { return categorical_lpmf(a[0], a[1]); }},
  {"categorical_logit", [](Arguments a) { return categorical_logit_lpmf(a[0], a[1]); }},
  {"categorical_logit_glm", [](Arguments a) { return categorical_logit_glm_lpmf(a[0], a[1], a[2], a[3]); }},
  {"ordered_logistic", [](Arguments a) { return ordered_logistic_lpmf(a[0], a[1], a[2]); }},
  {"ordered_logistic_glm", [](Arguments a) { return ordered_logistic_glm_lpmf(a[0], a[1], a[2], a[3]); }},
  {"ordered_probit", [](Arguments a) { return ordered_probit_lpmf(a[0], a[1], a[2]); }},
  {"multinomial", [](Arguments a) { return multinomial_lpmf(a[0], a[1]); }},
  {"multinomial_logit", [](Arguments a) { return multinomial_logit_lpmf(a[0], a[1]); }},
};
// clang-format on

/// Each is a list of the name, the arguments and the log densities.
json reference_calls() {
  return json::parse(contents_of(MCHMC_SOURCE_DIR "/tests/kit/multivariate_numbers.json"));
}

/// Makes calls in which each number is a parameter, but for whole numbers and zeros. Without a
/// model, all are constants.
struct Caller {
  Model* model = nullptr;
  std::vector<double> point = {};

  Value call(const std::string& name, const json& arguments) {
    return kMultivariate.at(name)(values_of(arguments));
  }

  std::vector<Value> values_of(const json& list) {
    std::vector<Value> values;
    for (const json& item : list) {
      if (item.is_array()) {
        values.push_back(stack(values_of(item)));
      } else if (model == nullptr || item.is_number_integer() || item == 0) {
        values.emplace_back(item.get<double>());
      } else {
        values.push_back(model->scalar("x" + std::to_string(point.size())));
        point.push_back(item);
        *model += 0 * values.back();  // Not every density reads all its entries.
      }
    }
    return values;
  }
};

/// The sum of some calls, whose log densities are reported after all parameters.
struct TracedCalls {
  explicit TracedCalls(const json& calls)
      : target(traced([&](Model& m) {
          caller.model = &m;
          std::vector<Value> results;
          for (const json& call : calls) {
            results.push_back(caller.call(call[0], call[1]));
          }
          m += m.report("result", concatenate(results));
        })) {}

  Caller caller;
  detail::Target target;
};

TEST(Multivariate, HaveTheirKnownValuesAndDerivatives) {
  for (const json& call : reference_calls()) {
    SCOPED_TRACE(call.dump());
    const TracedCalls varying(json::array({call}));
    const std::vector<double>& point = varying.caller.point;
    const std::vector<double> reported = evaluated(varying.target, point).reported;
    const Value of_constants = concatenate({Caller().call(call[0], call[1])});
    ASSERT_EQ(of_constants.size(), call[2].size());
    for (int i = 0; i < of_constants.size(); ++i) {
      const double known = call[2][i];
      const double tolerance = 1e-11 * (1 + std::abs(known));
      EXPECT_NEAR(reported[point.size() + i], known, tolerance);
      EXPECT_NEAR(of_constants[i].number(), known, tolerance);
    }
    expect_gradient_matches_differences(varying.target, point);
  }
}

TEST(Multivariate, AreTheSameInFloatAndOnCuda) {
  using detail::BackendKind;
  using detail::Precision;
  std::vector<detail::Hardware> others = {{}};
  if (!detail::cuda_module().obstacle(0)) {
    others.insert(
        others.end(),
        {{BackendKind::kCuda},
         {.kind = BackendKind::kCuda, .precision = Precision::kDouble, .lanes_per_chain = 4}});
  }
  const json calls = reference_calls();
  const TracedCalls all(calls);
  const std::vector<double>& point = all.caller.point;
  const Evaluation exact = evaluated(all.target, point);
  for (const detail::Hardware& hardware : others) {
    const double tolerance = hardware.precision == Precision::kFloat ? 2e-5 : 1e-11;
    const Evaluation other = evaluated(all.target, point, hardware);
    for (std::size_t i = point.size(); i < exact.reported.size(); ++i) {
      EXPECT_NEAR(other.reported[i], exact.reported[i],
                  tolerance * (1 + std::abs(exact.reported[i])))
          << "result " << i - point.size();
    }
    // A gradient's entries cancel among themselves, so each is measured by its call's largest.
    std::size_t first = 0;
    for (const json& call : calls) {
      const std::size_t end = first + TracedCalls(json::array({call})).caller.point.size();
      double largest = 1;
      for (std::size_t i = first; i < end; ++i) {
        largest = std::max(largest, std::abs(exact.gradient[i]));
      }
      for (; first < end; ++first) {
        EXPECT_NEAR(other.gradient[first], exact.gradient[first], tolerance * largest) << call;
      }
    }
  }
}

/// The name, the arguments, and a part of the message.
constexpr const char* kOutsideTheirDomains = R"([
  ["dirichlet", [[0.5, 0.75], 1.0], "must sum to 1, not 1.25"],
  ["dirichlet", [[1.5, -0.5], 1], "the simplex must be at least 0"],
  ["dirichlet", [[0.5, 0.5], [-0.5, 2.0]], "the concentration must be positive"],
  ["multi_normal", [[1.0, 1.0], 0, [[1.0, 2.0], [2.0, 1.0]]], "not positive definite"],
  ["multi_normal_cholesky", [[1.0, 1.0], 0, [[-1.0, 0], [2.0, -1.0]]], "must be positive"],
  ["multi_normal_prec", [[1.0, 1.0], 0, [[1.0, 0.5], [0.25, 1.0]]], "must be symmetric"],
  ["multi_normal_prec", [[1.0, 1.0], 0, [[1.0, 1.0], [1.0, 1.0]]], "not positive definite"],
  ["multi_student_t", [[1.0], -2.5, 0, [[1.0]]], "the degrees of freedom must be positive"],
  ["multi_student_t_cholesky", [[1.0], 2.5, 0, [[-1.0]]], "diagonal must be positive"],
  ["wishart", [[[1.0, 0], [0, 1.0]], 0.5, [[1.0, 0], [0, 1.0]]], "less 1 must be positive"],
  ["wishart", [[[-1.0]], 2, [[1.0]]], "not positive definite"],
  ["inv_wishart", [[[1.0, 0], [0, 1.0]], 3.0, [[1.0, 0.5], [0, 1.0]]], "scale must be symmetric"],
  ["lkj_corr", [[[1.0, 0.5], [0.5, 2.0]], 1], "1 all along its diagonal"],
  ["lkj_corr", [[[1.0, 1.5], [1.5, 1.0]], 1], "not positive definite"],
  ["lkj_corr", [[[1.0, 0.5], [0.5, 1.0]], -0.25], "the shape must be positive"],
  ["lkj_corr_cholesky", [[[0.8, 0.6], [0.6, 0.8]], 1], "0 above its diagonal"],
  ["lkj_corr_cholesky", [[[1.0, 0], [0.5, 0.5]], 1], "rows of length 1"],
  ["lkj_corr_cholesky", [[[1.0, 0], [0.6, -0.8]], 1], "diagonal must be positive"],
  ["categorical", [1, [0.75, -0.25, 0.5]], "the shares must be at least 0"],
  ["categorical", [[1, 1], [[0.5, 0.5], [0.5, 0.25]]], "row 1 of"],
  ["multinomial", [[1, 0], [1.5, -0.5]], "the shares must be at least 0"],
  ["multinomial_logit", [[2.0, -0.5], [1.5, -0.5]], "y must be a whole number"],
  ["ordered_logistic", [1, 0.5, [1.0, -1.0]], "the cutpoints must increase"],
  ["ordered_probit", [3, 0.5, [1.0, 1.0]], "the cutpoints must increase"]
])";

constexpr const char* kMisshapenCalls = R"([
  ["dirichlet", [[0.5, 0.5], [1, 2, 3]], "cannot combine a vector of 2 with a vector of 3"],
  ["multi_normal", [[1, 1], [0, 0, 0], [[1, 0], [0, 1]]], "a vector of 3 for its mean"],
  ["multi_student_t", [[1], [1, 2], 0, [[1]]], "needs a scalar"],
  ["wishart", [[[1]], 3, [[1, 0], [0, 1]]], "a 2 x 2 matrix for its scale"],
  ["lkj_corr", [[1, 0], 1], "needs a square matrix"],
  ["categorical", [[1, 0], [0.5, 0.5]], "is 0; add 1 to indices"],
  ["categorical", [1, 1], "needs a vector or a matrix"],
  ["categorical_logit", [3, [0, 0]], "from 1 to 2"],
  ["categorical_logit", [[1, 2, 1], [[0, 0], [0, 0]]], "a row for each entry"],
  ["categorical_logit_glm", [1, [1], [0, 0, 0], [[1, 2]]], "for each category"],
  ["ordered_logistic", [1, 0, []], "at least one cutpoint"],
  ["ordered_logistic_glm", [1, [[1, 2]], [1], [0]], "cannot multiply"],
  ["multinomial", [[1, 2, 3], [0.5, 0.5]], "cannot combine"]
])";

TEST(Multivariate, NameAConstantOutsideItsDomainAndAWrongShape) {
  for (const char* calls : {kOutsideTheirDomains, kMisshapenCalls}) {
    for (const json& call : json::parse(calls)) {
      EXPECT_THAT(
          [&] { Caller().call(call[0], call[1]); },
          ::testing::ThrowsMessage<InputError>(::testing::HasSubstr(call[2].get<std::string>())))
          << call;
    }
  }
  EXPECT_THAT([] { TracedCalls(json::parse(R"([["categorical_logit", [1.0, [0, 0]]]])")); },
              ::testing::ThrowsMessage<InputError>(::testing::HasSubstr("y must be data")));
}

TEST(Multivariate, RejectAParameterOutsideItsDomain) {
  for (const json& call : json::parse(kOutsideTheirDomains)) {
    const TracedCalls varying(json::array({call}));
    // A mixture would absorb −∞.
    EXPECT_TRUE(std::isnan(evaluated(varying.target, varying.caller.point).reported.back()))
        << call;
  }
}

TEST(Multivariate, TakeNoCasesAndNoEntries) {
  const Value none = std::vector<double>();
  const Value halves = std::vector{0.5, 0.5};
  EXPECT_EQ(categorical_lpmf(none, halves).size(), 0);
  EXPECT_EQ(ordered_probit_lpmf(none, 0, std::vector{0.0}).size(), 0);
  EXPECT_EQ(multi_normal_lpdf(rep_matrix(0, 0, 2), 0, diag_matrix(halves)).size(), 0);
  EXPECT_EQ(multi_normal_cholesky_lpdf(none, 0, diag_matrix(none)).number(), 0);
}

}  // namespace
}  // namespace mchmc::testing
