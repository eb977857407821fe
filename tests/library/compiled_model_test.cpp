// The one interface of all densities: variables, cost, ln p, and the maps to and from values.

#include <gmock/gmock.h>

#include <numbers>
#include <random>

#include <mchmc/mchmc.hpp>
#include "tests/support/ensembles.hpp"
#include "tests/support/program.hpp"
#include "tests/support/runs.hpp"

namespace mchmc::testing {
namespace {

using ::testing::DoubleNear;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Pointwise;
using ::testing::ThrowsMessage;

void every_constraint(Model& m) {
  const Value floor = m.scalar("floor");
  const Value above = m.vector("above", 2, lower(floor));
  const std::vector<Value> parameters = {floor,
                                         above,
                                         m.scalar("below", upper(-1)),
                                         m.vector("within", 2, between(floor - 1, above)),
                                         m.matrix("rising", 2, 3, ordered()),
                                         m.vector("positive", 2, positive_ordered()),
                                         m.matrix("shares", 2, 4, simplex())};
  for (const Value& parameter : parameters) {
    m += normal_lpdf(parameter, 0, 3);
  }
  m.report("total", sum(above));
}

void mean_of_data(Model& m) {
  m += normal_lpdf(m.data("y"), m.scalar("mu"), 1);
}

/// Its coordinates are positive, since the values of `cauchy` do not tell their sign.
std::vector<double> random_point(int dimension) {
  std::mt19937 engine(3);
  std::uniform_real_distribution<double> uniform(0.1, 1.5);
  std::vector<double> point(dimension);
  std::ranges::generate(point, [&] { return uniform(engine); });
  return point;
}

void expect_maps_undo_each_other(const CompiledModel& model) {
  const std::vector<double> point = random_point(model.dimension());
  EXPECT_THAT(model.unconstrain(model.constrain(point)), Pointwise(DoubleNear(1e-10), point));
}

TEST(CompiledModel, EveryBuiltInTargetMapsItsValuesBackAndStatesACost) {
  for (const std::string& name : builtin_names()) {
    SCOPED_TRACE(name);
    const CompiledModel model = model_of(small_builtin(name));
    expect_maps_undo_each_other(model);
    EXPECT_GE(model.cost(), model.dimension());
  }
}

TEST(CompiledModel, EveryConstraintMapsBackAlsoUnderBoundsThatVary) {
  const CompiledModel model = compile_model({}, every_constraint);
  EXPECT_EQ(model.dimension(), 1 + 2 + 1 + 2 + 6 + 2 + 6);
  EXPECT_EQ(model.variables()[6], (VariableInfo{"shares", {2, 4}}));
  EXPECT_EQ(model.variables()[7], (VariableInfo{"total", {}, true}));
  expect_maps_undo_each_other(model);
}

TEST(CompiledModel, NamesAValueOutsideItsSupport) {
  const CompiledModel model = compile_model({}, every_constraint);
  const auto expect_refusal = [&](const std::string& name, const DataArray& value,
                                  const std::string& cause) {
    DataArrays values = model.constrain(std::vector<double>(model.dimension()));
    values[name] = value;
    EXPECT_THAT([&] { model.unconstrain(values); }, ThrowsMessage<InputError>(HasSubstr(cause)));
  };
  expect_refusal("floor", 5, "above[0] must be above 5, not 1");
  expect_refusal("below", -1, "below must be below -1");
  expect_refusal("within", {0, 1}, "within[1] must be below 1");
  expect_refusal("rising", {{2, 3}, {1, 2, 3, 1, 3, 2}}, "rising[1,2] must be above 3");
  expect_refusal("positive", {-1, 1}, "positive[0] must be above 0");
  expect_refusal("shares", {{2, 4}, {0.25, 0.25, 0.25, 0.25, 1, 1, 1, 1}},
                 "must add up to 1, not 4");
  expect_refusal("shares", {{2, 4}, {0.25, 0.25, 0.25, 0.25, 0.5, 0.25, 0.25, 0}},
                 "shares[1,3] must be above 0");
  expect_refusal("above", {1, 2, 3}, "'above' must be a vector of 2");
  expect_refusal("above", {{2}, {1, 2, 3}}, "does not fit its 3 values");
  expect_refusal("floor", NAN, "not a finite number");
  EXPECT_THAT(
      [&] {
        model.unconstrain({{"floor", 0}});
      },
      ThrowsMessage<InputError>(HasSubstr("no value: above, below")));
}

class Evaluate : public OnEachBackend {};
MCHMC_ON_EACH_BACKEND(Evaluate);

TEST_P(Evaluate, GivesTheWholeLogDensityWithItsJacobianAtAnyNumberOfPoints) {
  const CompiledModel model =
      compile_model({}, [](Model& m) { m += normal_lpdf(m.scalar("scale", lower(0)), 0, 2); });
  const std::vector<double> points = random_point(300);
  const DensityValues values =
      model.evaluate(points, {.backend = GetParam() == detail::BackendKind::kCpu ? "cpu" : "cuda"});
  ASSERT_EQ(values.log_densities.size(), points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    const double squared = std::exp(2 * points[i]);
    EXPECT_NEAR(values.log_densities[i],
                points[i] - squared / 8 - std::log(8 * std::numbers::pi) / 2, 1e-12);
    EXPECT_NEAR(values.gradients[i], 1 - squared / 4, 1e-12);
  }
}

TEST(CompiledModel, CostsTheSameAsALoopOrAsVectorsAndGrowsWithItsData) {
  const auto cost_with = [](int rows, const LogDensity& model) {
    return compile_model({.data_arrays = {{"y", random_point(rows)}}}, model).cost();
  };
  const auto as_loop = [](Model& m) {
    const Value y = m.data("y");
    const Value mu = m.scalar("mu");
    for (int i = 0; i < y.size(); ++i) {
      m += cauchy_lpdf(y[i], mu, 1);
    }
  };
  const auto as_vector = [](Model& m) { m += cauchy_lpdf(m.data("y"), m.scalar("mu"), 1); };
  EXPECT_NEAR(cost_with(1000, as_loop) / cost_with(1000, as_vector), 1, 0.01);
  EXPECT_NEAR(cost_with(10000, as_vector) / cost_with(1000, as_vector), 10, 0.2);
}

TEST(CompiledModel, OfAFileRunsOnOtherDataWithoutTheFileOrACompiler) {
  const ScratchFolder folder;
  setenv("MCHMC_CACHE_DIR", (folder / "cache").c_str(), 1);
  const std::filesystem::path file =
      folder.write("mean.hpp", contents_of(MCHMC_SOURCE_DIR "/tests/format-1/mean.hpp"));
  const CompiledModel model = compile_model({.target = file, .data_arrays = {{"y", {1, 2, 3, 4}}}});
  std::filesystem::remove(file);
  std::filesystem::remove_all(folder / "cache");
  unsetenv("MCHMC_CACHE_DIR");

  expect_right(sample({.backend = "cpu"}, model), {{2.5, 0.5}, {5, 1}});
  const Summary other =
      sample({.data_arrays = {{"y", std::vector<double>(16, -3)}}, .backend = "cpu"}, model);
  expect_right(other, {{-3, 0.25}, {-6, 0.5}});
  EXPECT_THAT(other.variables, ElementsAre(VariableInfo{"mu"}, VariableInfo{"twice", {}, true}));
}

TEST(DataInMemory, GivesTheSameBitsAsAFileAndJoinsFiles) {
  const ScratchFolder folder;
  Job job = {.target = "gaussian", .steps = 50, .warmup = 50, .backend = "cpu"};
  job.data = folder.write("all.json", R"({"mean": [1, 2], "covariance": [[2, 1], [1, 3]]})");
  const std::string expected = to_csv(sample(job));

  job.data_arrays = {{"covariance", {{2, 2}, {2, 1, 1, 3}}}};
  EXPECT_THAT([&] { sample(job); },
              ThrowsMessage<InputError>(HasSubstr("'covariance' is in both Job::data_arrays and")));
  job.data = folder.write("mean.json", R"({"mean": [1, 2]})");
  EXPECT_EQ(to_csv(sample(job)), expected);
  job.data.reset();
  job.data_arrays["mean"] = {1, 2};
  EXPECT_EQ(to_csv(sample(job)), expected);
  job.target = "banana";
  EXPECT_THAT([&] { sample(job); },
              ThrowsMessage<InputError>(HasSubstr("takes no Job::data_arrays")));
}

TEST(DataInMemory, MustBeGivenAgainUnchangedToResume) {
  const ScratchFolder folder;
  const DataArrays data = {{"y", {1, 2, 3, 4}}};
  EXPECT_THROW(
      sample({.data_arrays = data, .backend = "cpu", .out = folder / "run", .max_seconds = 0},
             mean_of_data),
      Stopped);
  EXPECT_THAT(
      [&] {
        resume(folder / "run", {.data_arrays = {{"y", {1, 2, 3, 5}}}}, mean_of_data);
      },
      ThrowsMessage<InputError>(HasSubstr("the data has changed")));
  const auto is_missed = ThrowsMessage<InputError>(HasSubstr("'y' has no values"));
  EXPECT_THAT([&] { resume(folder / "run", {}, mean_of_data); }, is_missed);
  expect_right(resume(folder / "run", {.data_arrays = data}, mean_of_data), {{2.5, 0.5}});
  EXPECT_THAT([&] { sample(load_summary(folder / "run").job, mean_of_data); }, is_missed);
}

TEST(Errors, NameMembersWhichBecomeFlags) {
  const auto error_of = [](const Job& job) -> std::string {
    try {
      validate(job);
    } catch (const InputError& error) {
      return error.what();
    }
    return "";
  };
  const std::string of_sampler =
      error_of({.target = "banana", .sampler = "mams", .hamiltonian = "0"});
  EXPECT_EQ(of_sampler,
            R"(mams always has Job::hamiltonian = "1"; for another, use Job::sampler = "mclmc")");
  EXPECT_EQ(with_flags(of_sampler),
            "mams always has --hamiltonian 1; for another, use --sampler mclmc");

  const std::string of_range = error_of({.target = "banana", .step_size = -1});
  EXPECT_THAT(of_range, HasSubstr("Job::step_size"));
  EXPECT_THAT(with_flags(of_range), ::testing::StartsWith("--step-size must be a number"));
  EXPECT_EQ(with_flags("Job::warmup = 0, Job::data_arrays, Job::"),
            "--warmup 0, Job::data_arrays, Job::");
}

TEST(CompiledModel, OfABuiltInTargetRunsUnderTheJobThatMadeIt) {
  Job job = {.target = "icg", .dim = 3, .kappa = 5, .steps = 20, .warmup = 20, .backend = "cpu"};
  const CompiledModel model = compile_model(job);
  EXPECT_EQ(to_csv(sample(job, model)), to_csv(sample(job)));
  job.dim = 4;
  EXPECT_THAT([&] { sample(job, model); },
              ThrowsMessage<InputError>(HasSubstr("cannot change once")));
}

}  // namespace
}  // namespace mchmc::testing
