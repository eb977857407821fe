// Constraints, data and mistakes.

#include <gmock/gmock.h>

#include <Eigen/LU>

#include <mchmc/sample.hpp>
#include "targets/compiler/graph/values.hpp"
#include "tests/kit/models.hpp"
#include "tests/support/runs.hpp"
#include "tests/support/scratch.hpp"

namespace mchmc::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

// Assigning to an entry would change a temporary, and silently leave the model as it was.
static_assert(!std::is_assignable_v<Value, Value> && std::is_assignable_v<Value&, Value>);

struct Declaration {
  const char* name;
  ModelFunction declare;
  std::vector<int> free_entries;  // the reported values that determine the others
  bool (*holds)(const std::vector<double>& v);
};

// clang-format off
const std::vector<Declaration> kDeclarations = {
  {"lower", [](Model& m) { m.vector("v", 2, lower(std::vector{-1.0, 3.0})); }, {0, 1},
   [](const auto& v) { return v[0] >= -1 && v[1] >= 3; }},
  {"upper", [](Model& m) { m.vector("v", 2, upper(2)); }, {0, 1},
   [](const auto& v) { return v[0] <= 2 && v[1] <= 2; }},
  {"between", [](Model& m) { m.vector("v", 2, between(-0.25, 0.75)); }, {0, 1},
   [](const auto& v) { return std::min(v[0], v[1]) >= -0.25 && std::max(v[0], v[1]) <= 0.75; }},
  {"dependent", [](Model& m) { m.vector("v", 2, between(0, 1 + m.scalar("a", lower(0)))); }, {0, 1, 2},
   [](const auto& v) { return v[1] >= 0 && v[2] <= (1 + v[0]) * (1 + 1e-7); }},
  {"ordered", [](Model& m) { m.vector("v", 3, ordered()); }, {0, 1, 2},
   [](const auto& v) { return v[0] <= v[1] && v[1] <= v[2]; }},
  {"positive_ordered", [](Model& m) { m.matrix("v", 2, 2, positive_ordered()); }, {0, 1, 2, 3},
   [](const auto& v) { return 0 <= v[0] && v[0] <= v[1] && 0 <= v[2] && v[2] <= v[3]; }},
  {"simplex", [](Model& m) { m.vector("v", 4, simplex()); }, {0, 1, 2},
   [](const auto& v) { return v[0] >= 0 && v[3] >= 0 && std::abs(v[0] + v[1] + v[2] + v[3] - 1) < 1e-6; }},
  {"simplex_rows", [](Model& m) { m.matrix("v", 2, 3, simplex()); }, {0, 1, 3, 4},
   [](const auto& v) { return std::abs(v[0] + v[1] + v[2] - 1) < 1e-6 && std::abs(v[3] + v[4] + v[5] - 1) < 1e-6; }},
};
// clang-format on

class Constrained : public ::testing::TestWithParam<Declaration> {
 protected:
  static std::vector<double> point(double scale) {
    std::vector<double> x(GetParam().free_entries.size());
    for (std::size_t i = 0; i < x.size(); ++i) {
      x[i] = scale * std::sin(2.0 * static_cast<double>(i) + 1);
    }
    return x;
  }

  const detail::Target target_ = traced(GetParam().declare);
};
INSTANTIATE_TEST_SUITE_P(, Constrained, ::testing::ValuesIn(kDeclarations),
                         [](const auto& test) { return test.param.name; });

TEST_P(Constrained, AddsTheLogOfItsJacobian) {
  const auto log_determinant = [&](const std::vector<double>& x) {
    const auto size = static_cast<int>(x.size());
    Eigen::MatrixXd jacobian(size, size);
    for (int j = 0; j < size; ++j) {
      std::vector<double> moved = x;
      moved[j] = x[j] + 1e-5;
      const std::vector<double> ahead = evaluated(target_, moved).reported;
      moved[j] = x[j] - 1e-5;
      const std::vector<double> behind = evaluated(target_, moved).reported;
      for (int i = 0; i < size; ++i) {
        jacobian(i, j) =
            (ahead[GetParam().free_entries[i]] - behind[GetParam().free_entries[i]]) / 2e-5;
      }
    }
    return std::log(std::abs(jacobian.determinant()));
  };
  EXPECT_NEAR(
      evaluated(target_, point(2)).log_density - evaluated(target_, point(-0.5)).log_density,
      log_determinant(point(2)) - log_determinant(point(-0.5)), 1e-8);
  expect_gradient_matches_differences(target_, point(2));
}

TEST_P(Constrained, HoldsAndStaysFiniteFarOutInFloat) {
  for (const double scale : {0.0, 1.0, -40.0, 40.0}) {
    const Evaluation result = evaluated(target_, point(scale), {});
    EXPECT_TRUE(GetParam().holds(result.reported)) << scale;
    EXPECT_TRUE(std::isfinite(result.log_density)) << scale;
  }
}

TEST(Bounds, GiveTheRightMomentsAndNoDrawOutside) {
  for (const char* precision : {"float", "double"}) {
    const Job job = {
        .chains = 1024, .accuracy = 0.003, .backend = "cpu", .precision = precision, .draws = 50};
    const Summary half =
        sample(job, [](Model& m) { m += normal_lpdf(m.scalar("x", lower(0)), 0, 1); });
    expect_right(half, {{0.7978846, std::sqrt(0.3633802)}});
    ASSERT_GE(half.draws.size(), 50U * 1024);
    EXPECT_GE(*std::min_element(half.draws.begin(), half.draws.end()), 0);

    const Summary uniform = sample(job, [](Model& m) { m.scalar("x", between(0, 1)); });
    expect_right(uniform, {{0.5, std::sqrt(1.0 / 12)}});
    const auto [least, most] = std::minmax_element(uniform.draws.begin(), uniform.draws.end());
    EXPECT_GE(*least, 0);
    EXPECT_LE(*most, 1);
  }
}

TEST(Simplex, UnderADirichletHasItsMoments) {
  const Summary summary = sample({.accuracy = 0.005, .backend = "cpu"}, [](Model& m) {
    m += dirichlet_lpdf(m.vector("p", 3, simplex()), std::vector{1.0, 2.0, 5.0});
  });
  expect_right(summary, {{1 / 8.0, std::sqrt(7 / 576.0)},
                         {2 / 8.0, std::sqrt(12 / 576.0)},
                         {5 / 8.0, std::sqrt(15 / 576.0)}});
}

/// Normals at ±15 in four dimensions. The left one has this weight and sd, and the right one 1.
Summary two_modes(double log_weight, double sd) {
  const ScratchFolder folder;
  std::string starts;
  for (int chain = 0; chain < 64; ++chain) {
    starts += chain % 2 == 0 ? "15,0,0,0\n" : "-15,0,0,0\n";
  }
  return sample({.init = folder.write("starts.csv", starts), .backend = "cpu"}, [&](Model& m) {
    const Value x = m.vector("x", 4);
    const Value centre = std::vector{15.0, 0.0, 0.0, 0.0};
    m += log_sum_exp(sum(normal_lpdf(x, centre, 1)), log_weight + sum(normal_lpdf(x, -centre, sd)));
  });
}

TEST(StuckChains, LeaveAModeWithNoMassAndNoOther) {
  expect_right(two_modes(-60, 1), {{15, 1}, {0, 1}});
  // Here the right one is 28 lower in ln p, and yet holds half the mass.
  EXPECT_THAT(warning_codes(two_modes(0, 0.001)), ::testing::Contains("not-mixed"));
}

TEST(Reports, ThatAreNotFiniteAreFlagged) {
  const Summary summary = sample({.backend = "cpu"}, [](Model& m) {
    const Value x = m.scalar("x");
    m += normal_lpdf(x, 0, 1);
    m.report("log_x", log(x));
  });
  EXPECT_THAT(warning_codes(summary), ElementsAre("not-finite"));
}

const detail::NamedArrays kData = {{"N", {{}, {3}}},
                                   {"half", {{}, {0.5}}},
                                   {"y", {{3}, {1, 0, 2}}},
                                   {"group", {{3}, {2, 1, 2}}},
                                   {"X", {{3, 2}, {1, 2, 3, 4, 5, 6}}}};

TEST(Names, FollowTheShapesAndTheOrderOfDeclaration) {
  const detail::Target target = traced(
      [](Model& m) {
        const Value b = m.matrix("b", 2, 2);
        m.vector("none", 0);
        m += square(m.report("rows", b[m.indices("group", 2)].column(1) + m.data("X", 3, 2)(1, 0)));
      },
      kData);
  EXPECT_THAT(target.definition.names.all(),
              ElementsAre("b[0,0]", "b[0,1]", "b[1,0]", "b[1,1]", "rows[0]", "rows[1]", "rows[2]"));
  EXPECT_THAT(evaluated(target, {10, 20, 30, 40}).reported,
              ElementsAre(10, 20, 30, 40, 43, 23, 43));
}

TEST(Data, TakesItsShapeInBraces) {
  const detail::Target target = traced(
      [](Model& m) {
        m += m.scalar("a") * m.data("half", {}) * m.data("y", {3})[2] * m.data("X", {3, 2})(1, 0);
      },
      kData);
  EXPECT_DOUBLE_EQ(evaluated(target, {1}).log_density, 0.5 * 2 * 3);
}

TEST(Data, IsNotCopiedWhenItIsReadAgain) {
  const std::optional<detail::NamedArrays> data = kData;
  detail::ModelRecord record{data};
  const Model m(record);
  const Value y = m.data("y");
  EXPECT_EQ(detail::view_of(m.data("y", 3)).node, detail::view_of(y).node);
  const auto expect_one_storage = [](const Integers& first, const Integers& second) {
    EXPECT_EQ(&*first.begin(), &*second.begin());
  };
  expect_one_storage(m.integers("y"), m.integers("y"));
  expect_one_storage(m.indices("group", 2), m.indices("group", 2));
  expect_one_storage(m.factor("group"), m.factor("group"));
  EXPECT_THROW(m.indices("group", 1), InputError);
}

TEST(Variables, ThatCannotFitTheMemoryAreRefusedWhereTheyAreDeclared) {
  const auto expect_refusal = [](const ModelFunction& model, const char* cause) {
    constexpr double kFreeBytes = 1e7;
    EXPECT_THAT([&] { detail::define_model(model, {}, kFreeBytes); },
                ThrowsMessage<InputError>(HasSubstr(cause)));
  };
  expect_refusal([](Model& m) { m.vector("a", 50'000'000); },
                 "the parameter 'a': a vector of 50000000 cannot fit");
  expect_refusal([](Model& m) { m.matrix("a", 7000, 7000, corr_matrix()); }, "0.01 GB are free");
  expect_refusal([](Model& m) { m.report("b", m.vector("a", 30000)); },
                 "the reported value 'b': a vector of 30000 cannot fit: with it the model would "
                 "have 60000 values");
}

const detail::NamedArrays kAwkwardData = {
    {"y", {{3}, {1, NAN, 2}}},
    {"end", {{2}, {1, HUGE_VAL}}},
    {"soil", {{3}, {2, 0, 1}, "a third word", {"clay", "loam", "sand"}}},
    {"sex", {{2}, {1, 0}, "", {"f", "m"}}}};

TEST(Data, InWordsGivesIndicesAndTellsOnlyWhatWasRead) {
  const detail::Target target =
      traced([](Model& m) { m += m.vector("level", 3)[m.indices("soil", 3)][0]; }, kAwkwardData);
  EXPECT_THAT(evaluated(target, {0, 0, 0}).gradient, ElementsAre(0, 0, 1));
  EXPECT_THAT(target.definition.remarks.codings, ElementsAre(::testing::Key("soil")));
  EXPECT_THAT(target.definition.remarks.notes,
              ElementsAre(HasSubstr("clay = 0, loam = 1, sand = 2")));
  EXPECT_THAT([] { traced([](Model& m) { m.indices("soil", 2); }, kAwkwardData); },
              ThrowsMessage<InputError>(HasSubstr("not 3: clay, loam, sand")));
}

TEST(Data, ThatIsNotFiniteIsNamedIfItSpoilsTheDensity) {
  const std::vector<std::pair<ModelFunction, const char*>> mistakes = {
      {[](Model& m) { m += normal_lpdf(m.data("y"), m.scalar("a"), 1); }, "y[1] is NaN"},
      {[](Model& m) { m += normal_lpdf(2 * m.data("y"), m.scalar("a"), 1); }, "y[1] is NaN"},
      {[](Model& m) { m += normal_lpdf(m.data("end"), m.scalar("a"), 1); }, "end[1] is Inf"},
      {[](Model& m) { m += square(m.scalar("a")) + m.data("y"); }, "y[1] is NaN"},
      {[](Model& m) { m.integers("y"); }, "y[1] is NaN"}};
  for (const auto& mistake : mistakes) {
    EXPECT_THAT([&] { traced(mistake.first, kAwkwardData); },
                ThrowsMessage<InputError>(HasSubstr(mistake.second)));
  }
  const auto leaves_it_out = [](Model& m) { m += (m.data("y") - m.scalar("a"))[2]; };
  const detail::Target target = traced(leaves_it_out, kAwkwardData);
  EXPECT_EQ(evaluated(target, {5}).log_density + target.definition.log_density_constant, -3);
}

TEST(Mistakes, AreNamedBeforeTheRun) {
  const std::vector<std::pair<ModelFunction, const char*>> mistakes = {
      {[](Model& m) { m.data("z"); }, "no 'z'; it has: N, X, group, half, y"},
      {[](Model& m) { m.data("y", 4); }, "'y' must be a vector of 4, not a vector of 3"},
      {[](Model& m) { m.data("X", 2, 3); }, "must be a 2 x 3 matrix"},
      {[](Model& m) { m.integer("half"); }, "'half' (a scalar) must be a whole number"},
      {[](Model& m) { m.indices("y", 2); }, "y[1] must be from 1 to 2, not 0"},
      {[](Model& m) { m.data("y")[3]; }, "3 is out of range for 'y' (a vector of 3)"},
      {[](Model& m) { m.data("y")[-1]; }, "model_test.cpp:"},
      {[](Model& m) { m.data("X")(0, 2); }, "out of range for a part of 'X'"},
      {[](Model& m) { m.data("y").segment(2, 2); }, "out of range"},
      {[](Model& m) { m.integers("y")[3]; }, "out of range for 'y'"},
      {[](Model& m) { m.vector("a", 2)[m.integers("group")]; }, "entry 0 of 'group' is 2"},
      {[](Model& m) { m += m.vector("a", 2) + m.data("y"); }, "'a' (a vector of 2) with 'y'"},
      {[](Model& m) { m += m.data("X") * m.vector("a", 2); }, "matmul()"},
      {[](Model& m) { matmul(m.data("X"), m.data("y")); }, "cannot multiply"},
      {[](Model& m) { bernoulli_logit_lpmf(m.data("y"), 0); }, "0 or 1, but entry [2] of 'y'"},
      {[](Model& m) { normal_lpdf(0, 0, m.data("y")); }, "the sd must be positive"},
      {[](Model& m) { binomial_logit_lpmf(m.data("y"), 1, 0); }, "the trials less y"},
      {[](Model& m) { cholesky(m.data("X").head(2)); }, "not positive definite"},
      {[](Model& m) { m.scalar("a").number(); }, "select()"},
      {[](Model& m) { m.scalar("a", between(1, 0)); }, "the parameter 'a': between()"},
      {[](Model& m) { m.scalar("a", simplex()); }, "a scalar cannot be"},
      {[](Model& m) { m.vector("a", -1); }, "the parameter 'a'"},
      {[](Model& m) { m.matrix("a", 100000, 100000); }, "impossible"},
      {[](Model& m) { m.report("a", m.scalar("a")); }, "a name of its own"},
      {[](Model& m) { m.report("a[1]", m.vector("a", 2)[0]); }, "of its own, not 'a[1]'"},
      {[](Model& m) {
         m.report("a", m.scalar("a[1]") + Value(std::vector<double>{1, 2}));
       },
       "of its own, not 'a[1]'"},
      {[](Model& m) { m.data("y", {}); }, "'y' must be a scalar"},
      {[](Model& m) { m.scalar("a"); }, "does not depend on the parameter 'a'"},
      {[](Model& m) { m += square(m.scalar("a")) + log(m.data("y")); },
       "the data alone, and is -inf"},
      {[](Model& /*m*/) {}, "no parameter"},
  };
  for (const auto& mistake : mistakes) {
    EXPECT_THAT([&] { traced(mistake.first, kData); },
                ThrowsMessage<InputError>(HasSubstr(mistake.second)));
  }
  EXPECT_THAT([] { traced([](Model& m) { m.data("y"); }); },
              ThrowsMessage<InputError>(HasSubstr("--data")));
}

}  // namespace
}  // namespace mchmc::testing
