// What each pass over the loops does.

#include <gmock/gmock.h>

#include <mchmc/errors.hpp>
#include "tests/compiler/compiled.hpp"

namespace mchmc::testing {
namespace {

ModelFunction long_rows(int rows) {
  return [rows](Model& m) {
    const Value logit = matmul(reshape(scattered(7 * rows), {rows, 7}), m.vector("slopes", 7)) +
                        m.vector("effects", 5)[scattered_levels(rows, 5, 1)];
    m += binomial_logit_lpmf(scattered_levels(rows, 4, 2), 3, tanh(logit));
  };
}

TEST(FuseRows, TakesALikelihoodAndItsGradientInOnePass) {
  const Compilation result = checked(long_rows(500));
  EXPECT_EQ(result.count("map 500"), 1);
  EXPECT_EQ(result.target.definition.workspace,
            compiled(long_rows(5000)).target.definition.workspace);
}

TEST(FuseRows, StoresWhatTwoLoopsRead) {
  const Compilation result = checked([](Model& m) {
    const Value shared = tanh(m.vector("x", 50));
    m += sin(shared.head(49) * shared.tail(49));
  });
  EXPECT_EQ(result.count("Tanh"), 1);
}

TEST(Differentiate, GivesNoGradientWhereLnPHasNone) {
  const detail::Target target = traced([](Model& m) {
    m += select(m.scalar("before") > 0, 1, 0);
    m += square(m.vector("x", 3)[1]);
    m += floor(m.vector("after", 2));
  });
  EXPECT_THAT(evaluated(target, {1, 2, 3, 4, 5, 6}).gradient,
              ::testing::ElementsAre(0, 0, 6, 0, 0, 0));
}

TEST(RelaxProducts, LeavesNoAbsorbingProductInARegression) {
  EXPECT_EQ(compiled(long_rows(100)).count("Absorbing"), 0);
  EXPECT_GT(compiled(long_rows(100), {"relax_products"}).count("Absorbing"), 0);
}

// Each has a zero beside an infinity somewhere in its chain rule, and a finite gradient.
TEST(RelaxProducts, KeepsThoseThatAbsorbAnInfinity) {
  const std::vector<Value (*)(const Value&)> terms = {
      [](const Value& x) {
        return exp(-sqrt(Value(std::vector{0.0, 1.0}) * square(x)));
      },
      [](const Value& x) {
        return pow(std::vector{0.0, 2.0}, square(x));
      },
      [](const Value& x) {
        return 1 / (1 + exp(x * std::vector{-3000.0, 3000.0}));
      },
      [](const Value& x) {
        return bernoulli_logit_lpmf(0, square(x) * log(std::vector{0.0, 2.0}));
      },
      [](const Value& x) { return select(x > 5, log(x - 5) * x, x); },
      [](const Value& x) {
        return sum(log(x * std::vector{0.0, 1.0})[1]) * x;
      },
      [](const Value& x) {
        return log_sum_exp(x * log(x * std::vector{0.0, 1.0}));
      }};
  for (std::size_t i = 0; i < terms.size(); ++i) {
    SCOPED_TRACE(i);
    const detail::Target target = traced([&](Model& m) { m += terms[i](m.scalar("x")); });
    expect_gradient_matches_differences(target, {0.5});
  }
}

TEST(MergeScalarLoops, LeavesFewerLoopsOfOneRow) {
  const ModelFunction model = [](Model& m) {
    const Value share = m.scalar("share", between(0, 1));
    m += sin(stack({share, m.scalar("other")})[0]);
  };
  EXPECT_LT(checked(model).count("map 1\n"),
            compiled(model, {"merge_scalar_loops"}).count("map 1\n"));
}

TEST(ReuseBuffers, KeepsFewOfALongChainOfArrays) {
  const ModelFunction model = [](Model& m) {
    Value x = m.vector("x", 5000);
    for (int round = 0; round < 12; ++round) {
      x = x / 2 + roll(x, round + 1) / 3;
    }
    m += square(x);
  };
  EXPECT_LT(checked(model).target.definition.workspace, 4 * 5000);
  EXPECT_GT(compiled(model, {"reuse_buffers"}).target.definition.workspace, 20 * 5000);
}

TEST(Shapes, ThatCannotFitAreRefusedBeforeTheyAreBuilt) {
  const std::vector<ModelFunction> models = {
      [](Model& m) { m += matmul(m.matrix("a", 30000, 1), m.matrix("b", 1, 30000)); },
      [](Model& m) { m += inverse(rep_matrix(m.scalar("a"), 6000, 6000)); },
      [](Model& m) { m += stack(std::vector(100000, m.vector("a", 1000))); },
      [](Model& m) { m += m.matrix("a", 2, 1000)[Integers(std::vector<int>(100000))]; }};
  for (const ModelFunction& model : models) {
    EXPECT_THAT([&] { traced(model); },
                ::testing::ThrowsMessage<InputError>(::testing::HasSubstr("impossible")));
  }
}

}  // namespace
}  // namespace mchmc::testing
