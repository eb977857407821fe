// The ODE solvers, against closed forms and finite differences.

#include "targets/kit/ode.hpp"

#include <gmock/gmock.h>

#include <thread>

#include <mchmc/errors.hpp>
#include "host/job/choose_hardware.hpp"
#include "targets/compiler/host_program.hpp"
#include "tests/compiler/compiled.hpp"

namespace mchmc::testing {
namespace {

using detail::OdeSettings;
using detail::OdeSlope;
using detail::solve_ode;
using ::testing::HasSubstr;

Value evenly_to(double end, int count) {
  std::vector<double> times;
  for (int k = 1; k <= count; ++k) {
    times.push_back(end * k / count);
  }
  return times;
}

/// Reports the entries, and makes ln p depend on each in its own way.
void observe_solution(Model& m, const Value& solution) {
  const Value entries = m.report("solution", reshape(solution, {solution.size()}));
  m += sin(entries * scattered(entries.size(), 1));
}

detail::Hardware cpu_engine(detail::Engine engine,
                            detail::Precision precision = detail::Precision::kDouble) {
  return {.precision = precision, .engine = engine};
}

/// For each point, ln p and then its gradient.
std::vector<double> at_each_point(const detail::Target& target, const std::vector<double>& points,
                                  const detail::Hardware& hardware) {
  const int dimension = target.definition.dimension;
  const int count = static_cast<int>(points.size()) / dimension;
  detail::Ensemble ensemble(target, {.chains = count, .hardware = hardware});
  ensemble.backend().write({ensemble.layout().position.first, dimension}, points);
  ensemble.evaluate();
  const std::vector<double> log_densities = ensemble.read({detail::kLogDensity, 1}, count);
  const std::vector<double> gradients =
      ensemble.read({ensemble.layout().gradient.first, dimension}, count);
  std::vector<double> results;
  for (int i = 0; i < count; ++i) {
    results.push_back(log_densities[i]);
    std::copy_n(&gradients[i * dimension], dimension, std::back_inserter(results));
  }
  return results;
}

class EachSolver : public ::testing::TestWithParam<bool> {
 protected:
  static OdeSettings within(double tolerance, int most_steps = 100000) {
    return {GetParam(), tolerance, tolerance, most_steps};
  }

  /// y′ = r·cos t·y(1 − y), in which the first state and all times vary too.
  static detail::Target logistic(std::optional<OdeSettings> settings) {
    return traced([&](Model& m) {
      const Value x = m.vector("x", 4);
      const Value rate = 2 + x[0];
      const Value first = inv_logit(x[1]);
      const Value times = (3 + x[3]) + evenly_to(6, 15);
      const auto slope = [&](const Value& t, const Value& y) {
        return rate * cos(t) * y * (1 - y);
      };
      observe_solution(m, settings ? solve_ode(slope, stack({first}), x[2], times, *settings)
                                   : inv_logit(x[1] + rate * (sin(times) - sin(x[2]))));
    });
  }

  static detail::Target predators(double tolerance) {
    return traced([&](Model& m) {
      const Value rates = exp(m.vector("rates", 3));
      const auto slope = [&](const Value& /*time*/, const Value& y) {
        return stack({(rates[0] - 0.7 * y[1]) * y[0], (rates[1] * y[0] - 1.1) * y[1]});
      };
      observe_solution(
          m, solve_ode(slope, stack({rates[2], 0.4}), 0, evenly_to(4, 6), within(tolerance)));
    });
  }
};
INSTANTIATE_TEST_SUITE_P(, EachSolver, ::testing::Bool(),
                         [](const auto& test) { return test.param ? "stiff" : "explicit"; });

TEST_P(EachSolver, MatchesAClosedFormMoreCloselyWithEachTolerance) {
  const Evaluation exact = whole_evaluation(logistic({}));
  double last_error = HUGE_VAL;
  for (const double tolerance : {1e-4, 1e-7, 1e-10}) {
    SCOPED_TRACE(tolerance);
    const Evaluation found = whole_evaluation(logistic(within(tolerance)));
    expect_same(found, exact, 50 * tolerance);
    double error = 0;
    for (std::size_t i = 0; i < exact.gradient.size(); ++i) {
      error += std::abs(found.gradient[i] - exact.gradient[i]);
    }
    EXPECT_LT(error, last_error / 50);
    last_error = error;
  }
}

// A method of a lower order, or with a wrong Jacobian, would need many more steps.
TEST_P(EachSolver, KeepsItsOrderInTheSensitivitiesOfEveryFunction) {
  const detail::Target target = traced([](Model& m) {
    const Value a = 1 + 0.3 * m.vector("a", 2);
    const auto slope = [&](const Value& t, const Value& y) {
      const Value u = a[0] * y[0];
      const Value v = a[1] + 0.3 * t * y[1] * y[1];
      return stack({sin(u) + 0.2 * log(v) + tanh(u * t) - erf(u) / sqrt(v) + 0.1 * lgamma(v),
                    inv_logit(u) * cos(v) - log1p(v) * y[1] + expm1(-v) + exp(-u * u) +
                        0.1 * normal_lcdf(u, 0, 1) + 0.1 * log_sum_exp(u, v)});
    };
    observe_solution(m, solve_ode(slope, std::vector{0.5, 1.0}, 0, evenly_to(2, 1),
                                  within(1e-11, GetParam() ? 250 : 110)));
  });
  expect_gradient_matches_differences(target, {0.4, -0.7});
}

TEST_P(EachSolver, PassesJumpsInTimeAndSelectsOnTheState) {
  const auto model = [](double tolerance, bool is_exact) {
    return traced([&](Model& m) {
      const Value rate = exp(m.scalar("rate"));
      const Value times = 100 + evenly_to(3, 4);
      // The side that is not chosen is NaN.
      const auto slope = [&](const Value& t, const Value& y) {
        return select(t > 101, 30, 0) - select(y > -1, rate * y, sqrt(-y));
      };
      const Value since = select(times > 101, times - 101, 0);
      const Value exact = -30 * expm1(-rate * since) / rate;
      observe_solution(
          m, 0.03 * (is_exact ? exact
                              : solve_ode(slope, std::vector{0.0}, 100, times, within(tolerance))));
    });
  };
  const Evaluation exact = whole_evaluation(model(0, true));
  expect_same(whole_evaluation(model(1e-10, false)), exact, 1e-8);
  // Float's times are too coarse here for any step across the jump to be accurate.
  expect_same(whole_evaluation(model(1e-10, false), {}), exact, 1e-3);
}

TEST_P(EachSolver, TakesAPowerOfAStateThatBeginsAtZero) {
  const detail::Target target = traced([](Model& m) {
    const Value hill = 2.5 + m.scalar("hill");
    const auto slope = [&](const Value& /*time*/, const Value& y) { return 1 - pow(y, hill); };
    observe_solution(m, solve_ode(slope, std::vector{0.0}, 0, evenly_to(2, 3), within(1e-12)));
  });
  expect_gradient_matches_differences(target, {0.3});
}

TEST_P(EachSolver, TakesProductsWithMatrices) {
  for (const int order : {3, 17}) {
    const detail::Target target = traced([&](Model& m) {
      const Value data = reshape(scattered(order * order), {order, order});
      const Value scale = m.vector("scale", 2);
      const auto slope = [&](const Value& /*time*/, const Value& y) {
        const Value shrunk = inverse(add_diag(scale[0] * data, 6))(0, 0) * data;
        return matmul(shrunk, y) + 0.1 * scale[1] * matmul(data, y) - 0.1 * sum(y);
      };
      observe_solution(m, solve_ode(slope, scattered(order), 0, evenly_to(1, 2), within(1e-12)));
    });
    expect_gradient_matches_differences(target, {0.6, -0.8});
  }
}

TEST_P(EachSolver, GivesNanWhereItFails) {
  const auto last_of = [](const OdeSlope& slope, const OdeSettings& settings) {
    return solve_ode(slope, std::vector{1.0}, 0, evenly_to(4, 8), settings)(7, 0).number();
  };
  const auto wave = [](const Value& t, const Value& y) { return y * cos(5 * t); };
  // The limit is between two outputs, and is less than all steps.
  EXPECT_NEAR(last_of(wave, within(1e-8, 40)), std::exp(std::sin(20) / 5), 1e-6);
  EXPECT_TRUE(std::isnan(last_of(wave, within(1e-8, 3))));
  // With no limit to speak of, these would never end unless it gave up by itself.
  const OdeSettings patient = within(1e-6, 2'000'000'000);
  EXPECT_TRUE(std::isnan(last_of([](const Value&, const Value& y) { return y * y; }, patient)));
  EXPECT_TRUE(std::isnan(last_of([](const Value&, const Value& y) { return log(-y); }, patient)));
  EXPECT_TRUE(
      std::isnan(last_of([](const Value& t, const Value& y) { return y * sqrt(3 - t); }, patient)));

  const detail::Target target = logistic(within(1e-6));
  EXPECT_TRUE(std::isfinite(evaluated(target, {0, 0, 3, 0}).log_density));
  EXPECT_FALSE(std::isfinite(evaluated(target, {0, 0, 3.5, 0}).log_density));
  EXPECT_FALSE(std::isfinite(evaluated(target, {0, 0, 20, 0}).log_density));
}

TEST_P(EachSolver, GivesAChainTheSameBitsBesideAnyOthersInEitherEngine) {
  const detail::Target target = predators(1e-7);
  std::vector<double> points = scattered(3 * 16);
  points[3] = 800;  // This chain fails.
  for (const detail::Engine engine : {detail::Engine::kInterpreter, detail::Engine::kCompiled}) {
    const std::vector<double> together = at_each_point(target, points, cpu_engine(engine));
    EXPECT_FALSE(std::isfinite(together[4]));
    for (const int chain : {0, 2, 7, 15}) {
      const std::vector<double> own(&points[3 * chain], &points[3 * chain] + 3);
      const std::vector<double> alone = at_each_point(target, own, cpu_engine(engine));
      EXPECT_EQ(alone, std::vector<double>(&together[4 * chain], &together[4 * chain] + 4));
    }
  }
  expect_same(whole_evaluation(target, cpu_engine(detail::Engine::kCompiled)),
              whole_evaluation(target));
}

TEST_P(EachSolver, SolvesForEachSubjectWithOneKernel) {
  constexpr int kSubjects = 30;
  const auto model = [](bool is_exact) {
    return [is_exact](Model& m) {
      const Value rates = exp(m.vector("rates", kSubjects));
      const Value shift = m.scalar("shift");
      for (int i = 0; i < kSubjects; ++i) {
        const double dose = 3.1 + i;
        const Value times = shift + evenly_to(2 + 0.1 * i, 2 + i % 3) + 1;
        const auto slope = [&](const Value& /*time*/, const Value& y) { return -rates[i] * y; };
        const Value level = is_exact ? dose * exp(-rates[i] * times)
                                     : solve_ode(slope, std::vector{dose}, 0, times, within(1e-11));
        m += cauchy_lpdf(level, 1, 2);
      }
    };
  };
  const Compilation solved = checked(model(false));
  EXPECT_EQ(solved.count("with 1 sensitivities"), kSubjects);
  const std::string& text = solved.target.definition.kernels.text;
  EXPECT_EQ(text.find("integrate_ode"), text.rfind("integrate_ode"));
  expect_same(whole_evaluation(solved.target, cpu_engine(detail::Engine::kCompiled)),
              whole_evaluation(traced(model(true))), 1e-9);
}

TEST_P(EachSolver, IsTheSameOnCudaWithAnyLanes) {
  MCHMC_REQUIRE_CUDA();
  const detail::Target target = predators(1e-5);
  const std::vector<double> points = scattered(3 * 3);
  const std::vector<double> expected = at_each_point(target, points, cpu_engine({}));
  const auto expect_as_on_cpu = [&](detail::Engine engine, int lanes, detail::Precision precision) {
    const std::vector<double> found = at_each_point(target, points,
                                                    {.kind = detail::BackendKind::kCuda,
                                                     .precision = precision,
                                                     .lanes_per_chain = lanes,
                                                     .engine = engine});
    const double tolerance = precision == detail::Precision::kFloat ? 1e-3 : 1e-9;
    EXPECT_THAT(found, ::testing::Pointwise(::testing::DoubleNear(tolerance), expected)) << lanes;
  };
  for (const int lanes : {1, 4, 64}) {
    expect_as_on_cpu(detail::Engine::kInterpreter, lanes, detail::Precision::kDouble);
  }
  expect_as_on_cpu(detail::Engine::kInterpreter, 1, detail::Precision::kFloat);
  MCHMC_REQUIRE_NVRTC();
  expect_as_on_cpu(detail::Engine::kCompiled, 1, detail::Precision::kFloat);
  expect_as_on_cpu(detail::Engine::kCompiled, 4, detail::Precision::kDouble);
}

Value robertson(const Value& rates, const Value& times, const OdeSettings& settings) {
  const auto slope = [&](const Value& /*time*/, const Value& y) {
    const Value slow = 0.04 * rates[0] * y[0] - 1e4 * rates[1] * y[1] * y[2];
    const Value fast = 3e7 * rates[2] * y[1] * y[1];
    return stack({-slow, slow - fast, fast});
  };
  return solve_ode(slope, std::vector{1.0, 0.0, 0.0}, 0, times, settings);
}

TEST(StiffOde, SolvesRobertsonsProblemInFewSteps) {
  const Value ones = std::vector{1.0, 1.0, 1.0};
  const Value times = std::vector{40.0, 4e5, 1e11};
  const Value solution = robertson(ones, times, {true, 1e-8, 1e-18, 500});
  // From SciPy's Radau, with a relative tolerance of 10⁻¹².
  const std::vector<double> expected = {0.7158270687,   9.185534765e-06, 0.2841637457,
                                        0.004938274521, 1.984994088e-08, 0.9950617056,
                                        2.08334015e-08, 8.33336077e-14,  0.9999999792};
  for (int i = 0; i < 9; ++i) {
    EXPECT_NEAR(solution(i / 3, i % 3).number(), expected[i], 1e-7 * expected[i]) << i;
  }
}

TEST(StiffOde, HasTheGradientOfRobertsonsProblemInEitherEngine) {
  const detail::Target target = traced([](Model& m) {
    const Value rates = exp(m.vector("rates", 3));
    observe_solution(
        m, log(robertson(rates, std::vector{0.4, 40.0, 4e5}, {true, 1e-11, 1e-16, 10000})));
  });
  expect_gradient_matches_differences(target, {0.3, -0.4, 0.5});
  expect_same(whole_evaluation(target, cpu_engine(detail::Engine::kCompiled)),
              whole_evaluation(target), 1e-9);
}

/// y′ = r·(cos t − y) − sin t, which is stiff for a large r. Its second time varies.
detail::Target follower(std::optional<OdeSettings> settings) {
  return traced([&](Model& m) {
    const Value x = m.vector("x", 2);
    const Value times = stack({0.5, 3 + x[1]});
    const auto slope = [&](const Value& t, const Value& y) {
      return exp(x[0]) * (cos(t) - y) - sin(t);
    };
    observe_solution(m, settings ? solve_ode(slope, std::vector{2.0}, 0, times, *settings)
                                 : cos(times) + exp(-exp(x[0]) * times));
  });
}

TEST(StiffOde, TakesOverTheChainsOfTheExplicitSolverThatNeedItWithAnyLanes) {
  // Stability alone would ask for over 20,000 steps of the second and the last chain.
  const std::vector<double> points = {0.5, 0.1, 10.5, 0.2, -1, 0.3, 11, 0.4};
  const detail::Target target = follower(OdeSettings{false, 1e-8, 1e-8, 1000});
  const std::vector<double> exact = at_each_point(follower({}), points, cpu_engine({}));
  const auto expect_exact = [&](const detail::Hardware& hardware) {
    const std::vector<double> found = at_each_point(target, points, hardware);
    EXPECT_THAT(found, ::testing::Pointwise(::testing::DoubleNear(1e-5), exact));
    const std::vector<double> alone = at_each_point(target, {0.5, 0.1}, hardware);
    EXPECT_EQ(alone, std::vector<double>(found.begin(), found.begin() + 3));
  };
  expect_exact(cpu_engine(detail::Engine::kInterpreter));
  expect_exact(cpu_engine(detail::Engine::kCompiled));
  MCHMC_REQUIRE_NVRTC();
  for (const detail::Engine engine : {detail::Engine::kInterpreter, detail::Engine::kCompiled}) {
    expect_exact({.kind = detail::BackendKind::kCuda,
                  .precision = detail::Precision::kDouble,
                  .lanes_per_chain = 2,
                  .engine = engine});
  }
}

Value decay_at(const Value& rate, const Value& times, double tolerance = 1e-10) {
  const auto slope = [&](const Value& /*time*/, const Value& y) { return -rate * y; };
  return solve_ode(slope, std::vector{1.0}, 0, times, {false, tolerance, tolerance, 1000});
}

TEST(Ode, HasSensitivitiesOnlyForTheVaryingEntriesThatItReads) {
  const Compilation result = compiled([](Model& m) {
    const Value x = m.vector("x", 5);
    const Value mixed = stack({x[0], 3.0, x[1], x[2]});
    const auto slope = [&](const Value& /*time*/, const Value& y) {
      return (y[0] * mixed).head(2) - x[0] * y;
    };
    m += solve_ode(slope, stack({x[4], 1.5}), 0, evenly_to(1, 4), {false, 1e-6, 1e-6, 100});
  });
  EXPECT_EQ(result.count("ode 4 x 2 with 2 sensitivities"), 1);
  EXPECT_GT(result.cost(), 1000);
}

TEST(Ode, HasOneSensitivityForAParameterThatScalesAMatrix) {
  const Compilation result = compiled([](Model& m) {
    const Value x = m.vector("x", 2);
    const auto slope = [&](const Value& /*time*/, const Value& y) {
      return matmul(exp(x[0]) * reshape(scattered(16), {4, 4}), y) - x[1] * y;
    };
    m += solve_ode(slope, scattered(4), 0, evenly_to(1, 3), {false, 1e-12, 1e-12, 1000});
  });
  EXPECT_EQ(result.count("with 2 sensitivities"), 1);
  expect_gradient_matches_differences(result.target, {0.3, 0.6});
}

TEST(Ode, IsAConstantAtOnceInAnyThread) {
  const Value times = std::vector{1.0, 1.0, 2.0};
  std::vector<double> results(4);
  {
    std::vector<std::jthread> threads;
    threads.reserve(results.size());
    for (int i = 0; i < std::ssize(results); ++i) {
      threads.emplace_back([&, i] { results[i] = decay_at(i, times)(1, 0).number(); });
    }
  }
  for (int i = 0; i < std::ssize(results); ++i) {
    EXPECT_NEAR(results[i], std::exp(-i), 1e-9);
  }
  EXPECT_EQ(decay_at(1, std::vector<double>()).shape(), (std::vector{0, 1}));
}

TEST(Ode, RunsInAHostProgram) {
  detail::HostProgram program;
  traced([&](Model& m) {
    const Value rate = m.scalar("rate");
    m += normal_lpdf(rate, 0, 1);
    program = detail::compile_for_host({decay_at(rate, evenly_to(2, 2))}, 1);
  });
  EXPECT_NEAR(detail::run_on_host(program, std::vector{0.7}).at(1), std::exp(-1.4), 1e-9);
}

TEST(Ode, RefusesBadInputByItsCause) {
  const auto refusal = [](const char* words) {
    return ::testing::ThrowsMessage<InputError>(HasSubstr(words));
  };
  const auto with_slope = [](const OdeSlope& slope, int most_steps = 10) {
    return [=] {
      solve_ode(slope, std::vector{1.0}, 0, evenly_to(1, 1), {false, 1, 1, most_steps});
    };
  };
  EXPECT_THAT([] { decay_at(1, std::vector{0.0, 1.0}); }, refusal("after its first time"));
  EXPECT_THAT([] { decay_at(1, std::vector{2.0, 1.0}); }, refusal("must not decrease"));
  EXPECT_THAT([] { decay_at(1, std::vector{1.0, HUGE_VAL}); }, refusal("finite"));
  EXPECT_THAT([] { decay_at(1, evenly_to(1, 1), 0); }, refusal("relative tolerance"));
  EXPECT_THAT(with_slope([](const Value&, const Value& y) { return y; }, 0), refusal("steps"));
  EXPECT_THAT(with_slope([](const Value& t, const Value&) { return t; }), refusal("its slope is"));
  EXPECT_THAT(with_slope([](const Value&, const Value& y) {
                return cholesky(reshape(y, {1, 1}))[0];
              }),
              refusal("Cholesky"));
  EXPECT_THAT(
      with_slope([](const Value& t, const Value&) { return decay_at(t, evenly_to(1, 1))[0]; }),
      refusal("another ODE"));
}

TEST(Ode, RefusesATermFromWithinItsSlope) {
  const auto model = [](Model& m) {
    const auto slope = [&](const Value& /*time*/, const Value& y) {
      m += y;
      return -y;
    };
    m += solve_ode(slope, m.vector("first", 1), 0, evenly_to(1, 1), {false, 1e-6, 1e-6, 100});
  };
  EXPECT_THAT([&] { traced(model); },
              ::testing::ThrowsMessage<InputError>(HasSubstr("outside that slope")));
}

TEST(Ode, RunsInDoubleUnlessFloatServesItsToleranceOrIsAskedFor) {
  const auto choice_for = [](double tolerance, const std::string& precision) {
    const detail::Target target =
        traced([&](Model& m) { m += decay_at(m.scalar("rate"), evenly_to(1, 2), tolerance); });
    return detail::choose_hardware({.backend = "cpu", .precision = precision}, target);
  };
  EXPECT_EQ(choice_for(1e-5, "auto").hardware.precision, detail::Precision::kFloat);
  const detail::HardwareChoice usual = choice_for(1e-6, "auto");
  EXPECT_EQ(usual.hardware.precision, detail::Precision::kDouble);
  EXPECT_TRUE(usual.notes.empty());
  const detail::HardwareChoice forced = choice_for(1e-6, "float");
  EXPECT_EQ(forced.hardware.precision, detail::Precision::kFloat);
  EXPECT_THAT(forced.notes, ::testing::ElementsAre(HasSubstr("raised to 1e-05")));
}

}  // namespace
}  // namespace mchmc::testing
