// What each pass over the graph makes of the forms that it is for. checked() also shows that the
// density stays the same.

#include "tests/compiler/compiled.hpp"

namespace mchmc::testing {
namespace {

TEST(DistributeTerms, LeavesNoRowsOfWhatIsLinear) {
  const Compilation result = checked([](Model& m) {
    const Value effects = m.vector("effects", 3);
    const Value design = reshape(scattered(1000), {500, 2});
    m += Value(scattered(500, 1)) *
         (effects[scattered_levels(500, 3)] - matmul(design, effects.head(2)) + 4);
  });
  EXPECT_EQ(result.listings.at("distribute_terms"),
            "%0: real[3] = position\nroot[3] data[3] * %0\n");
}

TEST(DistributeTerms, TellsAWeightOfZeroFromAnEntryThatIsLeftOut) {
  const auto at_minus_one = [](const ModelFunction& model) {
    return evaluated(traced(model), {-1, 2}).log_density;
  };
  EXPECT_TRUE(std::isnan(at_minus_one([](Model& m) {
    m += log(m.vector("x", 2)) * std::vector{0.0, 1.0};
  })));
  EXPECT_EQ(at_minus_one([](Model& m) { m += log(m.vector("x", 2))[1]; }), std::log(2));
  EXPECT_EQ(at_minus_one([](Model& m) {
              m += dot(log(m.vector("x", 2)), std::vector{0.0, 1.0});
            }),
            std::log(2));
}

TEST(Simplify, ComputesEqualWorkOnce) {
  const Compilation result = checked([](Model& m) {
    const Value x = m.vector("x", 40);
    m += sin(tanh(x * scattered(40))) + cos(tanh(x * scattered(40))) +
         erf(tanh(x * scattered(40, 1)));
  });
  EXPECT_EQ(result.count("simplify", "Tanh"), 2);
}

TEST(Simplify, TakesAFunctionOfGroupEffectsOutOfTheRows) {
  const Compilation result = checked([](Model& m) {
    const Value effects = m.vector("effects", 5)[scattered_levels(200, 5)];
    m += sin(tanh(effects * m.scalar("scale")) * scattered(200, 1));
  });
  EXPECT_EQ(result.count("simplify", "real[5] = Tanh"), 1);
}

TEST(ConstantFolding, LeavesNoWorkOnDataAlone) {
  const Compilation result = checked([](Model& m) {
    const Value data = reshape(scattered(9), {3, 3});
    const Value factor = cholesky(add_diag(matmul(data, transpose(data)), 1));
    m += sin(m.scalar("x") * cumulative_sum(tanh(inverse(factor)[2])));
  });
  EXPECT_EQ(result.count("trace", " = "), 3);
}

ModelFunction logistic_rows(int rows, bool as_loop) {
  return [=](Model& m) {
    const Value slopes = m.vector("slopes", 6);
    const Value effects = m.vector("effects", 4);
    const Value design = reshape(scattered(6 * rows), {rows, 6});
    const Integers group = scattered_levels(rows, 4, 1);
    const Value y = scattered_levels(rows, 2, 2);
    for (int i = 0; as_loop && i < rows; ++i) {
      m += bernoulli_logit_lpmf(y[i], dot(design[i], slopes) + effects[group[i]]);
    }
    if (!as_loop) {
      m += bernoulli_logit_lpmf(y, matmul(design, slopes) + effects[group]);
    }
  };
}

TEST(RollUp, GivesALoopTheCodeOfItsVectorForm) {
  EXPECT_EQ(checked(logistic_rows(300, true)).target.definition.kernels.text,
            compiled(logistic_rows(300, false)).target.definition.kernels.text);
}

TEST(Products, OfDataWithAMatrixOfParametersGoByBlocks) {
  const Compilation result = checked([](Model& m) {
    m += sin(matmul(reshape(scattered(100 * 30), {100, 30}), m.matrix("slopes", 30, 3)));
  });
  EXPECT_EQ(result.count("row_product"), 3);
}

TEST(RollUp, SortsTheRoundsOfALoopThatBranchesOnData) {
  const Compilation result = checked([](Model& m) {
    const Value x = m.scalar("x");
    for (const double y : scattered(400)) {
      m += y > 0 ? sin(x * y) : tanh(x + y);
    }
  });
  EXPECT_EQ(result.count("roll_up", "Sin"), 1);
  EXPECT_EQ(result.count("roll_up", "Tanh"), 1);
}

ModelFunction moving_average(int steps, int series = 1) {
  return [=](Model& m) {
    const Value weights = 0.4 * m.vector("weights", 2);
    for (int each = 0; each < series; ++each) {
      const Value y = scattered(steps, each);
      std::vector<Value> errors = {0, y[1]};
      for (int t = 2; t < steps; ++t) {
        errors.push_back(y[t] - weights[0] * errors[t - 1] - weights[1] * errors[t - 2]);
        m += normal_lpdf(errors.back(), 0, 1);
      }
    }
  };
}

TEST(FindScans, GivesARecursionOneFormForAnyLength) {
  const Compilation shorter = checked(moving_average(100));
  EXPECT_EQ(shorter.count("scan "), 2);
  EXPECT_EQ(shorter.count("\n"), checked(moving_average(1000)).count("\n"));
}

TEST(FindScans, TakesTheOuterOfNestedRecursions) {
  const Compilation result = checked([](Model& m) {
    const Value rates = m.vector("rates", 2);
    Value state = rates;
    for (const double y : scattered(40)) {
      for (int substep = 0; substep < 18; ++substep) {
        state += 0.01 * rates * sin(state);
      }
      state = tanh(state + y);
    }
    m += log_sum_exp(state);
  });
  EXPECT_EQ(result.count("find_scans", "scan<"), 1);
}

TEST(FindScans, LeavesAWideRecursionInArrays) {
  const Compilation result = checked([](Model& m) {
    Value state = m.vector("state", 100);
    for (const double y : scattered(40)) {
      state = tanh(state + y);
    }
    m += square(state);
  });
  EXPECT_EQ(result.count("scan "), 0);
}

TEST(ConstantFolding, KnowsTheSumOfNothing) {
  const detail::Target target = traced([](Model& m) {
    const Value x = m.vector("x", 3);
    m += sin(x[0] + sum(x.head(0)));
  });
  EXPECT_EQ(evaluated(target, {1, 2, 3}).log_density, std::sin(1));
}

// In each, something is NaN that ln p never reads.
TEST(Passes, LetNoUnusedNanThrough) {
  const auto with_nan_row = [](int rows) {
    return reshape(concatenate({rep_vector(NAN, 6), scattered(6 * rows)}), {rows + 1, 6});
  };
  const std::vector<std::function<Value(const Value&)>> terms = {
      [](const Value& x) {
        const Value padded = concatenate({NAN, x.head(3), NAN, x[3]});
        const Value levels = std::vector{1.0, 2.0, 3.0, 5.0};
        std::vector<int> read;
        for (const int level : scattered_levels(3000, 4, 1)) {
          read.push_back(levels[level].integer());
        }
        const Value main = sin(x[0] * scattered(50))[scattered_levels(3000, 50, 2)];
        return normal_lpdf(scattered(3000), main + padded[Integers(read)], 10);
      },
      [&](const Value& x) {
        const Value design = with_nan_row(8);
        std::vector<Value> means;
        means.reserve(design.rows());
        for (int i = 0; i < design.rows(); ++i) {
          means.push_back(dot(design[i], x));
        }
        return sin(stack(means).tail(8));
      },
      [](const Value& x) {
        const Value partly_nan = sqrt(concatenate({-1 - square(x[0]), square(x.tail(5))}));
        Value total = 0;
        for (unsigned i = 0; i < 8; ++i) {
          total += sin(dot(concatenate({0, scattered(5, i)}), partly_nan));
        }
        return total;
      },
      [&](const Value& x) { return sin(matmul(x[0] * with_nan_row(60), x).tail(60)); }};
  for (std::size_t i = 0; i < terms.size(); ++i) {
    SCOPED_TRACE(i);
    const Compilation result = checked([&](Model& m) { m += terms[i](m.vector("x", 6)); });
    expect_gradient_matches_differences(result.target, scattered(6));
  }
}

TEST(FindScans, LeavesManyShortSeriesToBeRolledAcross) {
  const Compilation fewer = checked(moving_average(25, 30));
  EXPECT_EQ(fewer.count("scan "), 0);
  EXPECT_LT(compiled(moving_average(25, 200)).count("\n"), 2 * fewer.count("\n"));
}

/// A model of any number of rows, over eight groups.
using RowsModel = Value (*)(const Value& effects, const Value& scalars, const Integers& group,
                            const Value& x, const Value& y);

struct Reducible {
  const char* name;
  RowsModel term;
};

// clang-format off
#define MCHMC_ROWS_MODEL []([[maybe_unused]] const Value& a, [[maybe_unused]] const Value& s, \
  [[maybe_unused]] const Integers& g, [[maybe_unused]] const Value& x, [[maybe_unused]] const Value& y)
const std::vector<Reducible> kReducible = {
  {"line", MCHMC_ROWS_MODEL { return normal_lpdf(y, s[0] + s[1] * x, exp(s[2])); }},
  {"design", MCHMC_ROWS_MODEL { return normal_lpdf(y, matmul(transpose(stack({x, x * x, 2 * x})), s), 2); }},
  {"known_errors", MCHMC_ROWS_MODEL { return normal_lpdf(y, s[0] * x, 2 + x); }},
  {"varying_slopes", MCHMC_ROWS_MODEL { return normal_lpdf(y, s[0] * a[g] + sin(a)[g] * x + s[1], exp(s[2])); }},
  {"crossed", MCHMC_ROWS_MODEL { return normal_lpdf(y, a[g] + s[scattered_levels(x.size(), 3, 7)] * x, 1); }},
  {"sd_by_group", MCHMC_ROWS_MODEL { return normal_lpdf(y, s[0] * x + a[g], exp(a[g])); }},
  {"by_hand", MCHMC_ROWS_MODEL { return -0.5 * square(y - s[0] * x) / exp(s[1]); }},
  {"scaled_by_hand", MCHMC_ROWS_MODEL { return -0.5 * square((y - s[0] * x) / exp(s[1])); }},
  {"as_a_dot", MCHMC_ROWS_MODEL { return -dot(y - s[0] * x, y - s[0] * x) / (2 * exp(s[1])); }},
  {"lognormal", MCHMC_ROWS_MODEL { return lognormal_lpdf(2 + y, a[g] + s[0] * x, exp(s[1])); }},
  {"poisson", MCHMC_ROWS_MODEL { return poisson_log_lpmf(floor(9 + 9 * y), a[g] + s[0] * floor(x)); }},
  {"poisson_with_exposure", MCHMC_ROWS_MODEL { return poisson_log_lpmf(floor(9 + 9 * y), a[g] + x); }},
  {"poisson_rate", MCHMC_ROWS_MODEL { return poisson_lpmf(floor(9 + 9 * y), exp(a)[g] * (2 + x)); }},
  {"binomial", MCHMC_ROWS_MODEL { return binomial_logit_lpmf(floor(99 + 99 * y), floor(300 + 99 * x), a[g]); }},
  {"binomial_chance", MCHMC_ROWS_MODEL { return binomial_lpmf(floor(99 + 99 * y), floor(300 + 99 * x), inv_logit(a[g])); }},
  {"bernoulli", MCHMC_ROWS_MODEL { return bernoulli_logit_lpmf(floor(1 + y), a[g] + s[0] * floor(x)); }},
  {"gamma", MCHMC_ROWS_MODEL { return gamma_lpdf(2 + y, exp(s[0]), exp(s[0] - a[g])); }},
  {"gamma_shape_by_group", MCHMC_ROWS_MODEL { return gamma_lpdf(2 + y, exp(a)[g], exp(s[0])); }},
};
#undef MCHMC_ROWS_MODEL
// clang-format on

class SufficientStatistics : public ::testing::TestWithParam<Reducible> {
 protected:
  static ModelFunction with_rows(int rows) {
    return [rows](Model& m) {
      const Value effects = m.vector("effects", 8);
      const Value scalars = m.vector("scalars", 3);
      m += normal_lpdf(concatenate({effects, scalars}), 0, 1);
      m += GetParam().term(effects, scalars, scattered_levels(rows, 8), scattered(rows, 1),
                           scattered(rows, 2));
    };
  }
};
INSTANTIATE_TEST_SUITE_P(, SufficientStatistics, ::testing::ValuesIn(kReducible),
                         [](const auto& test) { return test.param.name; });

TEST_P(SufficientStatistics, MakeTheCostFreeOfTheRows) {
  const Compilation more = checked(with_rows(10000));
  EXPECT_LE(more.cost(), 1.1 * checked(with_rows(1000)).cost())
      << more.listings.at("distribute_terms");
}

TEST(MergeRows, KeepsRowsApartThatDifferInAnyInput) {
  std::vector<double> x(200, 0.5);
  x[137] = 0.25;
  const Compilation result =
      checked([&](Model& m) { m += sin(m.vector("effects", 3)[scattered_levels(200, 3)] * x); });
  EXPECT_EQ(result.count("merge_rows", "real[4] = Sin"), 1);
}

// Without a centre, rounding would tilt the density by many of its sds.
TEST(ReduceSquares, KeepsTheGradientsDigitsInFloat) {
  constexpr int kRows = 100000;
  const Value year = 2000 + 10 * Value(scattered(kRows, 1));
  const Value y = 0.5 * year - 1000 + scattered(kRows, 2);
  const detail::Target target = traced([&](Model& m) {
    const Value line = m.vector("line", 2);
    m += normal_lpdf(y, line[0] + line[1] * year, 1);
  });
  const double sd_of_slope = 1 / std::sqrt(dot_self(year - 2000).number());
  EXPECT_NEAR(evaluated(target, {-1000, 0.5}, {}).gradient[1],
              evaluated(target, {-1000, 0.5}).gradient[1], 0.02 / sd_of_slope);
}

TEST(Simplify, TakesNoRootOfVariancesThatFollowAGivenSd) {
  const Compilation compilation = checked([](Model& m) {
    const Value variances = m.vector("variances", 30, lower(0)) + 1;
    m += normal_lpdf(scattered(31), 0, concatenate({0.7, sqrt(variances)}));
  });
  EXPECT_EQ(compilation.count("Sqrt"), 0);
}

}  // namespace
}  // namespace mchmc::testing
