// The hierarchies that the compiler finds, and the model in their coordinates.

#include <gmock/gmock.h>

#include <Eigen/LU>

#include "tests/compiler/compiled.hpp"
#include "tests/compiler/random_program.hpp"

namespace mchmc::testing {
namespace {

using detail::CentringMap;

constexpr int kEffects = 6;

/// Every model here begins with these coordinates: μ, ln σ, and then the effects.
struct Hyper {
  explicit Hyper(Model& m) : mu(m.scalar("mu")), sigma(m.scalar("sigma", lower(0))) {
    m += normal_lpdf(mu, 0, 5) + normal_lpdf(sigma, 0, 5);
  }

  Value mu;
  Value sigma;
};

/// Some rows for each effect.
void observe(Model& m, const Value& effects) {
  const Integers groups({0, 1, 2, 3, 4, 5, 3, 3, 0, 5, 1, 3});
  m += logistic_lpdf(scattered(2 * kEffects, 4), effects[groups], 1);
}

/// μ and σ of the first effect, where the model's own are −0.7 and 2.
struct HierarchyForm {
  std::string name;
  std::function<void(Model&, const Hyper&)> write;
  double location;
  double scale;
  bool is_standardised = false;
};

HierarchyForm centred(std::string name,
                      const std::function<Value(const Value&, const Hyper&)>& prior,
                      double location, double scale) {
  const auto write = [prior](Model& m, const Hyper& h) {
    const Value theta = m.vector("theta", kEffects);
    m += prior(theta, h);
    observe(m, theta);
  };
  return {std::move(name), write, location, scale};
}

HierarchyForm standardised(std::string name,
                           const std::function<Value(const Value&, const Hyper&)>& effects,
                           double location, double scale, double prior_sd = 1) {
  const auto write = [effects, prior_sd](Model& m, const Hyper& h) {
    const Value z = m.vector("z", kEffects);
    m += normal_lpdf(z, 0, prior_sd);
    observe(m, m.report("theta", effects(z, h)));
  };
  return {std::move(name), write, location, scale, true};
}

Value lower_triangle(const Hyper& h) {
  return stack({stack({h.sigma, Value(0)}), stack({tanh(h.mu), 2 * h.sigma})});
}

std::vector<HierarchyForm> hierarchy_forms() {
  using H = const Hyper&;
  using V = const Value&;
  const Value spreads = std::vector<double>{3, 1, 2, 3, 4, 5};
  return {
      centred(
          "normal", [](V x, H h) { return normal_lpdf(x, h.mu, h.sigma); }, -0.7, 2),
      centred(
          "about_zero", [](V x, H h) { return normal_lpdf(x, 0, h.sigma); }, 0, 2),
      centred(
          "by_precision", [](V x, H h) { return normal_lpdf(x, 1, 1 / sqrt(h.sigma)); }, 1,
          std::sqrt(0.5)),
      centred(
          "by_variances", [=](V x, H h) { return normal_lpdf(x, h.mu, sqrt(h.sigma + spreads)); },
          -0.7, std::sqrt(5)),
      centred(
          "regression", [=](V x, H h) { return normal_lpdf(x, h.mu * spreads, h.sigma); }, -2.1, 2),
      centred(
          "by_hand", [](V x, H h) { return -2 * square((x - h.mu) / h.sigma) - log(h.sigma); },
          -0.7, 1),
      centred(
          "student", [](V x, H h) { return student_t_lpdf(x, 4, h.mu, h.sigma); }, -0.7, 2),
      centred(
          "cauchy", [](V x, H h) { return cauchy_lpdf(x, h.mu, h.sigma); }, -0.7, 2),
      centred(
          "laplace", [](V x, H h) { return double_exponential_lpdf(x, h.mu, h.sigma); }, -0.7, 2),
      standardised(
          "shifted", [](V z, H h) { return h.mu + h.sigma * z; }, -0.7, 2),
      standardised(
          "wide", [](V z, H h) { return z / h.sigma - h.mu; }, 0.7, 1.5, 3),
      standardised(
          "reversed", [](V z, H h) { return (h.mu - z * h.sigma) * h.sigma; }, -1.4, -4),
      {"lognormal",
       [](Model& m, H h) {
         const Value theta = m.vector("theta", kEffects, lower(0));
         m += lognormal_lpdf(theta, h.mu, h.sigma);
         observe(m, theta);
       },
       -0.7, 2},
      {"in_a_loop",
       [](Model& m, H h) {
         const Value theta = m.vector("theta", kEffects);
         for (int j = 0; j < kEffects; ++j) {
           m += normal_lpdf(theta[j], h.mu, h.sigma);
         }
         observe(m, theta);
       },
       -0.7, 2},
      {"offset_and_multiplier",
       [](Model& m, H h) {
         const Value theta = m.vector("theta", kEffects, offset_multiplier(h.mu, h.sigma));
         m += normal_lpdf(theta, h.mu, h.sigma);
         observe(m, theta);
       },
       -0.7, 2, true},
      {"slope_before_its_scale",
       [](Model& m, H h) {
         const Value z = m.vector("z", kEffects);
         m += normal_lpdf(z, 0, 1);
         const Value slopes = concatenate({z, z}) * Value(scattered(2 * kEffects, 5));
         m += logistic_lpdf(scattered(2 * kEffects), slopes * h.sigma + h.mu, 1);
       },
       -0.7, 2, true},
      {"multivariate",
       [](Model& m, H h) {
         const Value theta = m.matrix("theta", kEffects / 2, 2);
         m += multi_normal_cholesky_lpdf(theta, stack({h.mu, h.mu}), lower_triangle(h));
         observe(m, concatenate({theta.column(0), theta.column(1)}));
       },
       -0.7, 2},
      {"correlated",
       [](Model& m, H h) {
         const Value z = m.matrix("z", 2, kEffects / 2);
         m += normal_lpdf(z, 0, 1);
         const Value theta = matmul(lower_triangle(h), z);
         observe(m, concatenate({theta[0], theta[1]}));
       },
       0, 2, true}};
}

detail::Target target_in_form(const HierarchyForm& form) {
  return traced([&](Model& m) { form.write(m, Hyper(m)); });
}

/// Settings far from those as written, and different for every effect.
Eigen::ArrayXXd some_settings(const CentringMap& map) {
  const auto count = static_cast<int>(map.effects().size());
  const std::vector<double> numbers = scattered(detail::kCentringSettingCount * count, 7);
  return 1.2 + Eigen::ArrayXXd::Map(numbers.data(), count, detail::kCentringSettingCount);
}

CentringMap map_of(const detail::Target& target) {
  return {*target.centred->centring, target.centred->density, {}};
}

Eigen::ArrayXd some_point(int dimension) {
  const std::vector<double> numbers = scattered(dimension, 8);
  return Eigen::ArrayXd::Map(numbers.data(), dimension);
}

std::vector<double> as_list(const Eigen::ArrayXd& point) {
  return {point.begin(), point.end()};
}

/// The written density, carried through the map with a Jacobian from finite differences.
Evaluation carried_over(const detail::Target& target, const CentringMap& map,
                        const Eigen::ArrayXd& z) {
  constexpr double kStep = 1e-5;
  const Eigen::MatrixXd steps = kStep * Eigen::MatrixXd::Identity(z.size(), z.size());
  const Eigen::ArrayXXd ahead = steps.array().colwise() + z;
  const Eigen::ArrayXXd behind = (-steps.array()).colwise() + z;
  const Eigen::MatrixXd jacobian = (map.to_written(ahead) - map.to_written(behind)) / (2 * kStep);
  Evaluation result = evaluated(target, as_list(map.to_written(z)));
  result.log_density += std::log(std::abs(jacobian.determinant()));
  return result;
}

detail::Target with_settings(const detail::Target& target, const Eigen::ArrayXXd& settings) {
  detail::Target centred = *target.centred;
  std::copy_n(settings.data(), settings.size(), centred.definition.reals.begin());
  return centred;
}

void expect_same_model(const detail::Target& target) {
  const Eigen::ArrayXd z = some_point(target.definition.dimension);
  expect_same(evaluated(*target.centred, as_list(z)), evaluated(target, as_list(z)));

  CentringMap map = map_of(target);
  map.set_settings(some_settings(map));
  const detail::Target centred = with_settings(target, map.settings());
  const Evaluation found = evaluated(centred, as_list(z));
  Evaluation expected = carried_over(target, map, z);
  expected.gradient = found.gradient;
  expect_same(found, expected, 1e-7);
  expect_gradient_matches_differences(centred, as_list(z));
  EXPECT_LT((map.to_sampled(map.to_written(z)) - z).abs().maxCoeff(), 1e-10);
  const double written = evaluated(target, as_list(map.to_written(z))).log_density;
  EXPECT_NEAR(found.log_density - map.log_jacobians(z)[0], written, 1e-9 * (1 + std::abs(written)));
}

class Hierarchies : public ::testing::TestWithParam<HierarchyForm> {};
INSTANTIATE_TEST_SUITE_P(, Hierarchies, ::testing::ValuesIn(hierarchy_forms()),
                         [](const auto& test) { return test.param.name; });

TEST_P(Hierarchies, AreFoundWithTheirLocationAndScale) {
  const detail::Target target = target_in_form(GetParam());
  ASSERT_TRUE(target.centred);
  const CentringMap map = map_of(target);
  ASSERT_EQ(map.effects().size(), kEffects);
  EXPECT_EQ(map.effects()[0].coordinate, 2);
  EXPECT_EQ(map.effects()[0].is_standardised, GetParam().is_standardised);
  Eigen::ArrayXd x = some_point(2 + kEffects);
  x.head(2) << -0.7, std::log(2);
  const auto frames = map.frames(x);
  EXPECT_NEAR(frames[detail::kPriorLocation](0, 0), GetParam().location, 1e-12);
  EXPECT_NEAR(frames[detail::kPriorScale](0, 0), GetParam().scale, 1e-12);
}

TEST_P(Hierarchies, LeaveTheModelTheSameUnderAnySettings) {
  const detail::Target target = target_in_form(GetParam());
  ASSERT_TRUE(target.centred);
  expect_same_model(target);
}

/// The lower level is declared first, and one level is written in each form.
void nested_hierarchy(Model& m) {
  const Value z = m.vector("z", kEffects);
  const Hyper h(m);
  const Value regions = m.vector("regions", 2);
  m += normal_lpdf(regions, h.mu, h.sigma);
  m += normal_lpdf(z, 0, 1);
  observe(m, regions[Integers({0, 0, 1, 0, 1, 1})] + m.scalar("within", lower(0)) * z);
}

TEST(Centring, TakesNestedLevelsFromTheTop) {
  const detail::Target target = traced(nested_hierarchy);
  ASSERT_TRUE(target.centred);
  EXPECT_EQ(map_of(target).effects().size(), kEffects + 2);
  expect_same_model(target);
}

TEST(Centring, KeepsOneOfTwoFactorsThatScaleEachOther) {
  const detail::Target target = traced([](Model& m) {
    const Value a = m.vector("a", kEffects);
    const Value b = m.vector("b", kEffects);
    m += normal_lpdf(a, 0, 1) + normal_lpdf(b, 0, 1);
    observe(m, a * b);
  });
  ASSERT_TRUE(target.centred);
  EXPECT_EQ(map_of(target).effects().size(), kEffects);
  expect_same_model(target);
}

TEST(Centring, LeavesAloneWhatIsNoHierarchy) {
  using H = const Hyper&;
  using V = const Value&;
  const auto process = [](V z, H h) {
    const Value ones = stack(std::vector(kEffects, Value(std::vector<double>(kEffects, 1))));
    return matmul(cholesky(add_diag(ones, h.sigma)), z);
  };
  const auto walk = [](V x, H h) {
    return normal_lpdf(x.tail(kEffects - 1), x.head(kEffects - 1), h.sigma);
  };
  for (const HierarchyForm& form :
       {centred(
            "fixed scale", [](V x, H h) { return normal_lpdf(x, h.mu, 2); }, 0, 0),
        centred("random walk", walk, 0, 0),
        standardised(
            "read unscaled too", [](V z, H h) { return h.sigma * z + sin(z); }, 0, 0),
        standardised("Gaussian process", process, 0, 0)}) {
    EXPECT_FALSE(target_in_form(form).centred) << form.name;
  }
}

TEST(Centring, AddsNoWorkForEachRowThoughAGroupHasOnlyOne) {
  constexpr int kRows = 3000;
  const detail::Target target = traced([](Model& m) {
    const Hyper h(m);
    const Value z = m.vector("z", kEffects);
    std::vector<int> groups = {kEffects - 1};
    for (int row = 1; row < kRows; ++row) {
      groups.push_back(row % (kEffects - 1));
    }
    const Value level = (h.mu + h.sigma * z)[Integers(groups)];
    m += normal_lpdf(z, 0, 1);
    m += normal_lpdf(scattered(kRows), level + m.scalar("slope") * Value(scattered(kRows, 1)), 1);
  });
  ASSERT_TRUE(target.centred);
  EXPECT_LT(target.centred->definition.cost.operations, kRows);
}

TEST(Centring, LeavesRandomProgramsTheSame) {
  for (unsigned seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    const detail::Target target = traced([&](Model& m) {
      nested_hierarchy(m);
      write_random_program(m, seed);
    });
    ASSERT_TRUE(target.centred);
    const std::vector<double> z = scattered(target.definition.dimension, seed);
    expect_same(evaluated(*target.centred, z), evaluated(target, z));
  }
}

class CentringSettings : public OnEachBackend {};
MCHMC_ON_EACH_BACKEND(CentringSettings);

// A compiled kernel has a copy of the constants, in another order.
TEST_P(CentringSettings, ReachEitherEngineAfterItHasRun) {
  const detail::Target target = traced(nested_hierarchy);
  const std::vector<double> z = as_list(some_point(target.definition.dimension));
  const Eigen::ArrayXXd settings = some_settings(map_of(target));
  const Evaluation expected = evaluated(with_settings(target, settings), z);
  for (const detail::Engine engine : {detail::Engine::kInterpreter, detail::Engine::kCompiled}) {
    detail::Hardware hardware = in(detail::Precision::kDouble);
    hardware.engine = engine;
    detail::Ensemble chain = chain_at(*target.centred, z, hardware);
    chain.set_centring(settings);
    chain.evaluate();
    expect_same({chain.read({detail::kLogDensity, 1}, 1)[0], chain.read(chain.layout().gradient, 1),
                 chain.read(chain.report({}), 1)},
                expected);
  }
}

}  // namespace
}  // namespace mchmc::testing
