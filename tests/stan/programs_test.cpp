// The programs of the folder beside this file. Those of the language are compared with CmdStan's
// recorded values here, and oracle.py compares those of the library with stanli.

#include <numbers>
#include <regex>

#include "host/files/table.hpp"
#include "targets/stan/library/library.hpp"
#include "tests/stan/stan_models.hpp"
#include "tests/support/program.hpp"

namespace mchmc::testing {
namespace {

using detail::BackendKind;
using detail::Engine;
using detail::Precision;

const auto kNameOfProgram = [](const auto& test) {
  return test_name(std::filesystem::path(test.param).stem().string());
};

TEST(StanPrograms, CallEveryFunctionOfTheLibrary) {
  std::string text;
  for (const char* folder : {"", "closed_forms"}) {
    for (const std::string& name : stan_programs_in(folder)) {
      text += contents_of(stan_programs_folder() / name);
    }
  }
  std::set<std::string> called;
  const std::regex call(R"((\w+)\()");
  for (std::sregex_iterator match(text.begin(), text.end(), call), end; match != end; ++match) {
    called.insert(match->str(1));
  }
  for (const std::string_view name : detail::stan::library().names()) {
    const std::string_view prefix = "operator";
    EXPECT_TRUE(name.starts_with(prefix)
                    ? text.find(name.substr(prefix.size())) != std::string::npos
                    : called.contains(std::string(name)))
        << name;
  }
}

/// Each compares functions with closed forms in its transformed data, and rejects a miss.
class StanClosedForms : public ::testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(, StanClosedForms, ::testing::ValuesIn(stan_programs_in("closed_forms")),
                         kNameOfProgram);

TEST_P(StanClosedForms, Hold) {
  const detail::Target target = target_of_stan_file(GetParam());
  const std::vector<double> point = scattered(target.definition.dimension, 1);
  EXPECT_TRUE(std::isfinite(log_density_at(target, point)));
  expect_gradient_matches_differences(target, point);
}

/// Each case puts an argument outside its support where x is negative, within a mixture.
class StanArgumentsOutsideTheirSupport : public ::testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(, StanArgumentsOutsideTheirSupport,
                         ::testing::ValuesIn(stan_programs_in("rejected")), kNameOfProgram);

TEST_P(StanArgumentsOutsideTheirSupport, RejectThePoint) {
  const std::string text = contents_of(stan_programs_folder() / GetParam());
  const int cases = std::stoi(text.substr(std::string_view("// cases:").size()));
  for (int which = 1; which <= cases; ++which) {
    const detail::Target target = stan_target(text, {{{"which", {{}, {1.0 * which}}}}});
    EXPECT_TRUE(std::isfinite(log_density_at(target, {1}))) << which;
    EXPECT_FALSE(std::isfinite(log_density_at(target, {-1}))) << which;
  }
}

class StanLanguage : public ::testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(, StanLanguage,
                         ::testing::Values("language_arithmetic.stan", "language_bounds.stan",
                                           "language_control.stan", "language_data.stan",
                                           "language_higher_order.stan", "language_indexing.stan",
                                           "language_loops.stan", "language_masks.stan",
                                           "language_odes.stan", "language_structures.stan",
                                           "language_transform_functions.stan",
                                           "language_truncation.stan", "language_tuples.stan"),
                         kNameOfProgram);

TEST_P(StanLanguage, AgreesWithCmdStan) {
  const std::filesystem::path program = stan_programs_folder() / GetParam();
  const std::string text = contents_of(program);
  const bool drops_constants = std::regex_search(text, std::regex("~|_lupmf|unit_vector"));
  // The two solvers take different steps, and each errs by a multiple of its tolerance of 1e-6.
  const double tolerance = text.find("ode_rk45") == std::string::npos ? 1e-10 : 1e-5;
  const detail::Target target = target_of_stan_file(GetParam());
  const int dimension = target.definition.dimension;
  const detail::NumberTable recorded =
      detail::read_number_table(std::filesystem::path(program).replace_extension(".cmdstan.csv"));
  ASSERT_EQ(recorded.columns, 2 * dimension + 1);
  double constant = target.definition.log_density_constant;
  for (int row = 0; row < recorded.rows; ++row) {
    const auto point = recorded.values.begin() + std::ptrdiff_t{row} * recorded.columns;
    const Evaluation found = evaluated(target, {point, point + dimension});
    const Evaluation expected = {
        point[dimension], {point + dimension + 1, point + recorded.columns}, {}};
    if (row == 0 && drops_constants) {
      constant = expected.log_density - found.log_density;
    }
    expect_same({found.log_density + constant, found.gradient, {}}, expected, tolerance);
  }
}

TEST_P(StanLanguage, IsTheSameInGeneratedCode) {
  const detail::Target target = target_of_stan_file(GetParam());
  expect_same(
      whole_evaluation(target, {.precision = Precision::kDouble, .engine = Engine::kCompiled}),
      whole_evaluation(target), 1e-9);
}

TEST_P(StanLanguage, IsTheSameOnCuda) {
  MCHMC_REQUIRE_NVRTC();
  const detail::Target target = target_of_stan_file(GetParam());
  for (const Engine engine : {Engine::kInterpreter, Engine::kCompiled}) {
    const detail::Hardware hardware = {.kind = BackendKind::kCuda,
                                       .precision = Precision::kDouble,
                                       .lanes_per_chain = 4,
                                       .engine = engine};
    expect_same(whole_evaluation(target, hardware), whole_evaluation(target), 1e-9);
  }
}

TEST(StanParameters, ComeBackFromTheirValues) {
  for (const char* name : {"language_bounds.stan", "language_structures.stan"}) {
    const detail::Target target = target_of_stan_file(name);
    const std::vector<double> values = whole_evaluation(target).reported;
    std::vector<double> point(target.definition.dimension);
    target.unconstrain(target.definition, values, point);
    // A unit vector's coordinates have any length, so the values are compared.
    EXPECT_THAT(evaluated(target, point).reported,
                ::testing::Pointwise(::testing::DoubleNear(1e-12), values));
  }
}

bool is_rejected_at(double x, const std::string& blocks, const std::string& functions = "") {
  const detail::Target target =
      stan_target(fmt::format("functions {{ {} }} parameters {{ real x; }} {}", functions, blocks));
  return !std::isfinite(log_density_at(target, {x}));
}

TEST(StanRejections, HoldJustWhereTheirConditionsDo) {
  const std::string functions = R"(
    real checked(real x) { if (x > 0) return x; reject("not positive"); }
    real never_lpdf(real y) { return negative_infinity(); }
    void check_lp(real x) { if (x > 0) return; target += negative_infinity(); })";
  for (const char* blocks : {
           R"(model { if (x < 0) reject("negative: ", x); target += x; })",
           "model { target += log_sum_exp(checked(x), 0); }",
           "model { real unused = checked(x); target += x; }",
           "model { check_lp(x); }",
           "model { target += x; if (x < 0) 1 ~ never(); }",
           "model { target += x > 0 ? x : {x}[2]; }",
           "model { target += x + square(sqrt(x)); }",
           "model { target += x > 0 ? x : normal_lpdf(x | 0, -1); }",
           "model { for (n in 1:20) { if (x * n < 0) reject(n); target += x; } }",
           "model { target += x * [1, 2][2 * (x > 0)]; }",
           "model { x ~ normal(0, 1) T[0, ]; }",
           "transformed parameters { real<lower=0> y = x; } model { target += x; }",
           "transformed parameters { simplex[2] y = [x, 1 - x]'; } model { target += x; }",
           "transformed parameters { ordered[2] y = [0, x]'; } model { target += x; }",
           "transformed parameters { cov_matrix[1] y = [[x]]; } model { target += x; }",
       }) {
    EXPECT_FALSE(is_rejected_at(0.5, blocks, functions)) << blocks;
    EXPECT_TRUE(is_rejected_at(-0.5, blocks, functions)) << blocks;
  }
}

TEST(StanBranches, PassNoNanBackFromTheSideNotTaken) {
  const std::string functions = "vector grow(real t, vector y, real x) { return sqrt(x) * y; }";
  for (const char* term : {"multi_normal_lpdf([1, 2] | [0, 0], S)", "sum(inverse_spd(S))",
                           "sum(mdivide_left_tri_low(sqrt(S), [1, 2]'))", "sum(inverse(sqrt(S)))",
                           "sum(eigenvectors_sym(sqrt(S)))", "sum(matrix_exp(sqrt(S)))",
                           "ode_rk45(grow, [1]', 0, {1.0}, x)[1, 1]"}) {
    const detail::Target target =
        stan_target(fmt::format("functions {{ {} }} parameters {{ real x; }} model {{ matrix[2, 2] "
                                "S = [[x, 0.1], [0.1, 1]];"
                                "target += x > 0 ? {} : 3 * x; }}",
                                functions, term));
    EXPECT_EQ(evaluated(target, {-0.5}).gradient[0], 3) << term;
  }
}

TEST(StanInts, StayKnownWithinTheBranchThatSetsThem) {
  const detail::Target target = stan_target(R"(
    parameters { real x; }
    model {
      int n = 1;
      if (x > 0) {
        n = 2;
        if (x > 1) n += 1; else { n = 2; for (i in 1:n) target += x; }
      }
      int rounds = 0;
      while (rounds < 5) {
        if (rounds > x) break;
        rounds += 1;
        if (x <= 2) n += 10;
      }
      int done = 0;
      if (x > 2) {
        while (done < 3) { done += 1; if (x > 5) continue; n += 1; }
      }
      target += 100 * n + 10000 * rounds;
    })");
  EXPECT_NEAR(log_density_at(target, {-1}), 100, 1e-9);
  EXPECT_NEAR(log_density_at(target, {0.5}), 1 + 1200 + 10000, 1e-9);
  EXPECT_NEAR(log_density_at(target, {1.5}), 2300 + 20000, 1e-9);
  EXPECT_NEAR(log_density_at(target, {3.5}), 600 + 40000, 1e-9);
  EXPECT_NEAR(log_density_at(target, {9}), 300 + 50000, 1e-9);
}

TEST(StanStatements, HaveStansMeaningAtTheirEdges) {
  const auto total_of = [](const std::string& statements) {
    return log_density_at(stan_target("parameters { real x; } model { " + statements + " }"), {1});
  };
  EXPECT_EQ(total_of("vector[2] v = [x, 1]'; for (e in v) { v[2] = 5; target += e; }"), 6);
  EXPECT_EQ(total_of("vector[2] v = [x, 1]'; for (e in 2 * v) { v[2] = 5; target += e; }"), 4);
  EXPECT_NEAR(total_of("target += (x - 3) ^ (x > 0 ? 2 : x);"), 4, 1e-12);
  EXPECT_NEAR(total_of("target += log_sum_exp(x, lognormal_lpdf(x - 1 | 0, 1));"), 1, 1e-12);
  EXPECT_NEAR(
      total_of("target += falling_factorial(x + 1.5, 66) / falling_factorial(x + 1.5, 65);"), -62.5,
      1e-9);
  EXPECT_EQ(total_of("matrix[0, 0] m = rep_matrix(x, 0, 3); target += x * cols(m);"), 3);
  EXPECT_NEAR(total_of("real p = x > 0 ? 3 : 2; target += (x - 3) ^ p;"), -8, 1e-12);
  EXPECT_THROW(total_of("int s = 0; for (n in 1:10) s += 2000000000; target += x;"), InputError);
}

TEST(StanOverloads, OfTheLibraryWinWhereTheyPromoteLess) {
  const detail::Target target = stan_target(R"(
    functions { real max(real a, real b) { return 100; } }
    parameters { real x; }
    model { target += x * (max(3, 2) / 2) + max(x, 2); })");
  EXPECT_EQ(log_density_at(target, {1}), 101);
}

TEST(StanOverloads, OfTheLibraryWinSoWithAResultOfAnyType) {
  const detail::Target target = stan_target(R"(
    functions { vector rep_vector(real a, real b) { return [100]'; } }
    parameters { real x; }
    model { target += sum(rep_vector(x, 3)) + sum(rep_vector(2, 4)) + sum(rep_vector(x, 3.0)); })");
  EXPECT_EQ(log_density_at(target, {1}), 111);
}

TEST(StanParameters, OfSizeZeroMayHaveEqualBounds) {
  EXPECT_EQ(
      stan_error(
          "parameters { real x; vector<lower=1, upper=1>[0] off; } model { x ~ std_normal(); }"),
      "");
}

TEST(StanVonMises, DrawsAboutItsLocationInTheFirstTurn) {
  const detail::Target target = stan_target(R"(
    transformed data { real angle = von_mises_rng(-1, 1e6); }
    parameters { real x; }
    model { target += x * angle; })");
  EXPECT_NEAR(log_density_at(target, {1}), 2 * std::numbers::pi - 1, 4 / std::sqrt(1e6));
}

TEST(StanExGaussian, TendsToTheNormalAsItsRateGrows) {
  const detail::Target target =
      stan_target("parameters { real x; } model { target += exp_mod_normal_lpdf(1 | 0, 1, x); }");
  const double of_normal = -0.5 - std::log(2 * std::numbers::pi) / 2;
  EXPECT_NEAR(log_density_at(target, {1e8}), of_normal + 1e-8, 1e-13);
  for (const double rate : {8.5, 9.5, 20.0}) {
    const double tail = std::erfc((rate - 1) / std::numbers::sqrt2) / 2;
    EXPECT_NEAR(log_density_at(target, {rate}), std::log(rate * tail) + rate * (rate / 2 - 1),
                1e-12);
  }
}

TEST(StanInts, MayDependOnAParameter) {
  const detail::Target target = stan_target(R"(
    parameters { real x; }
    model {
      int k = (x > 0) + (x > 1) + 1;
      vector[3] v = [x, 2 * x, 3 * x]';
      v[4 - k] = 10;
      target += v[k] + v[3] + 100 * (7 * k / 3) + 1000 * (-7 * k % 3);
    })");
  EXPECT_NEAR(log_density_at(target, {-1}), -1 + 10 + 200 - 1000, 1e-12);
  EXPECT_NEAR(log_density_at(target, {0.5}), 10 + 1.5 + 400 - 2000, 1e-12);
  EXPECT_NEAR(log_density_at(target, {2}), 6 + 6 + 700, 1e-12);
}

}  // namespace
}  // namespace mchmc::testing
