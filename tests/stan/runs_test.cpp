// Whole runs of Stan programs, by the command line and the library.

#include <numbers>

#include <mchmc/mchmc.hpp>
#include "tests/stan/stan_models.hpp"
#include "tests/support/program.hpp"
#include "tests/support/runs.hpp"

namespace mchmc::testing {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

// The posterior of mu is normal, with mean 2 and variance 1/4.
constexpr std::string_view kMeanOfFour = R"(
  transformed data { vector[4] y = [0.5, 1.5, 2.5, 3.5]'; }
  parameters { real mu; }
  transformed parameters { real twice = 2 * mu; }
  model { y ~ normal(mu, 1); })";

class StanRuns : public ::testing::Test {
 protected:
  Summary summary_with(const std::string& generated, Job job = {}) const {
    job.target = folder_.write(
        "model.stan", fmt::format("{}\ngenerated quantities {{ {} }}", kMeanOfFour, generated));
    job.backend = job.backend.value_or("cpu");
    return sample(job);
  }

  static std::vector<std::string> names_in(const Summary& summary) {
    std::vector<std::string> names(summary.parameters.size());
    std::ranges::transform(summary.parameters, names.begin(), &Parameter::name);
    return names;
  }

  ScratchFolder folder_;
};

TEST_F(StanRuns, GivePredictionsAndLogLikelihoodsTheirDistributions) {
  const Summary summary = summary_with(R"(
    array[4] real y_rep = normal_rng(rep_vector(mu, 4), 1);
    vector[10] by_rows;
    for (n in 1:10) by_rows[n] = normal_rng(mu, n);
    real spread = by_rows[1] - by_rows[2];
    vector[4] log_lik;
    for (n in 1:4) log_lik[n] = normal_lpdf(y[n] | mu, 1);
    int count = poisson_rng(exp(mu / 2));
    real picked = [0, 10][bernoulli_rng(0.25) + 1];)");
  std::vector<Truth> truth = {{2, 0.5}, {4, 1}};
  truth.insert(truth.end(), 4, {2, std::sqrt(1.25)});
  for (int n = 1; n <= 10; ++n) {
    truth.push_back({2, std::sqrt(0.25 + n * n)});
  }
  truth.push_back({0, std::sqrt(5.0)});
  for (const double miss : {1.5, 0.5, 0.5, 1.5}) {
    // The square of a normal with mean m and variance v has the variance 2v² + 4m²v.
    truth.push_back({-(std::log(2 * std::numbers::pi) + miss * miss + 0.25) / 2,
                     std::sqrt(0.125 + miss * miss) / 2});
  }
  const double rate = std::exp(1 + 1.0 / 32);
  truth.push_back({rate, std::sqrt(rate + rate * rate * std::expm1(1.0 / 16))});
  truth.push_back({2.5, 10 * std::sqrt(3.0) / 4});
  ASSERT_EQ(summary.parameters.size(), truth.size());
  expect_right(summary, truth);
}

TEST_F(StanRuns, RunForEachDrawWhatCannotBeTraced) {
  const std::string generated = R"(
    real above = normal_rng(mu, 1);
    while (above < mu) above = normal_rng(mu, 1);
    int heads = 0;
    for (n in 1:poisson_rng(0)) reject("a loop of no rounds ran");
    {
      int tosses = poisson_rng(6);
      array[tosses] int sides;
      for (n in 1:tosses) sides[n] = bernoulli_rng(0.5);
      heads = sum(sides);
    })";
  const Summary summary = summary_with(generated, {.threads = 2});
  const double half_normal_mean = std::sqrt(2 / std::numbers::pi);
  expect_right(summary,
               {{2, 0.5},
                {4, 1},
                {2 + half_normal_mean, std::sqrt(1.25 - half_normal_mean * half_normal_mean)},
                {3, std::sqrt(3.0)}});
  EXPECT_EQ(summary_with(generated, {.threads = 1}).parameters[2].mean, summary.parameters[2].mean);
}

TEST_F(StanRuns, FindAMistakeInSuchABlockBeforeTheyBegin) {
  EXPECT_THAT([&] { summary_with("real r = mu; while (r < 1) r += 1; r = y[5];"); },
              ::testing::ThrowsMessage<InputError>(HasSubstr("the index 5 is out of range")));
}

TEST_F(StanRuns, GiveTheirParametersThoughSuchABlockFailsOrNeverEnds) {
  const Summary failing =
      summary_with("real r = 0; while (r < mu) r += 1; if (mu > 3) reject(mu);");
  EXPECT_THAT(failing.notes, Contains(HasSubstr("rejected: 3.")));
  const Summary endless = summary_with("real r = mu; while (r < 100) {}");
  EXPECT_THAT(endless.notes, Contains(HasSubstr("does its loop end?")));
  EXPECT_NEAR(endless.parameters[0].mean, 2, 5 * endless.parameters[0].mcse_mean);
  EXPECT_NEAR(endless.parameters[1].mean, 4, 5 * endless.parameters[1].mcse_mean);
}

TEST_F(StanRuns, MoveToDoubleWhereFloatTrapsAChain) {
  // The last chain starts in a mode that exists only where exp() underflows.
  std::vector<double> starts(256, 0.5);
  starts.back() = 50;
  const std::string program = folder_.write("model.stan", R"(
    parameters { real x; }
    model { x ~ normal(exp(-4 * x) > 0 ? 0 : 50, 1); })");
  const Summary summary =
      sample({.target = program, .chains = 256, .init_points = starts, .backend = "cpu"});
  EXPECT_EQ(summary.job.precision, "double");
  EXPECT_THAT(warning_codes(summary), ElementsAre());
}

TEST_F(StanRuns, PassTheCheckThoughDigitsCancelInTheDensity) {
  folder_.write("model.stan", R"(
    parameters { real x; }
    model { x ~ normal(0, 1); target += log(1 - Phi(x / 4 + 6.5)); })");
  EXPECT_EQ(shell(folder_, "mchmc check model.stan").status, 0);
}

TEST_F(StanRuns, SayThatAGeneratedQuantityBrokeItsBound) {
  const Summary summary = summary_with("real<lower=2> above = mu;");
  EXPECT_TRUE(std::isnan(summary.parameters[2].mean));
  EXPECT_THAT(summary.notes, Contains(HasSubstr("were NaN")));
}

TEST_F(StanRuns, AreRightOnCuda) {
  MCHMC_REQUIRE_NVRTC();
  expect_right(summary_with("real y_rep = normal_rng(mu, 1);",
                            {.chains = 64, .accuracy = 0.05, .backend = "cuda"}),
               {{2, 0.5}, {4, 1}, {2, std::sqrt(1.25)}});
}

TEST_F(StanRuns, NameEntriesFromOneAndKeepNoHistogramForEachRow) {
  folder_.write("model.stan", R"(
    parameters { matrix[2, 2] B; }
    transformed parameters {
      tuple(real, vector[1]) pair = (B[1, 2], B[2:2, 1]);
      vector[5000] fitted = linspaced_vector(5000, 1, 5000) * B[1, 2];
    }
    model { to_vector(B) ~ normal([1, 2, 3, 4]', 0.1); })");
  const Exit run =
      shell(folder_, "mchmc run model.stan --backend cpu --out run --draws 4 --keep B");
  ASSERT_EQ(run.status, 0) << run.err;
  const Summary summary = load_summary(folder_ / "run");
  EXPECT_THAT(names_in(summary),
              ElementsAre("B[1,1]", "B[1,2]", "B[2,1]", "B[2,2]", "pair.1", "pair.2[1]"));
  expect_right(summary, {{1, 0.1}, {3, 0.1}, {2, 0.1}, {4, 0.1}, {3, 0.1}, {2, 0.1}});
  EXPECT_THAT(shell(folder_, "mchmc summary run --only 'fitted[5000]' --format csv").out,
              ::testing::ContainsRegex("fitted.5000.,1(49|50)[0-9][0-9]\\."));
  EXPECT_EQ(shell(folder_, "mchmc run model.stan --init run --steps 10").status, 0);
}

TEST_F(StanRuns, WaitForAWatchedTransformedParameterAndResumeWithoutIt) {
  const Summary summary = summary_with("", {.watch = "mu,twice", .out = folder_ / "run"});
  EXPECT_FALSE(summary.variables[1].is_generated);
  expect_right(summary, {{2, 0.5}, {4, 1}});
  resume(folder_ / "run", {.steps = 10, .watch = "mu"});
  EXPECT_THAT(names_in(resume(folder_ / "run", {.steps = 10})), ElementsAre("mu"));
}

TEST_F(StanRuns, ResumeToTheSameBitsUnlessAnIncludedFileHasChanged) {
  folder_.write("model.stan",
                "transformed data { real y = normal_rng(0, 1); print(\"y is \", y); }\n"
                "parameters { real mu; } model {\n#include \"parts/term.stan\"\n}");
  folder_.write("parts/term.stan", "#include inner.stan");
  folder_.write("parts/inner.stan", "y ~ normal(mu, 1);");
  const std::string run = "mchmc run model.stan --backend cpu --seed 3 --json --out ";
  const Exit whole = shell(folder_, run + "whole");
  EXPECT_THAT(whole.err, HasSubstr("printed: y is "));
  ASSERT_EQ(shell(folder_, run + "parts/run --max-seconds 0").status, 4);
  EXPECT_EQ(
      shell(folder_, "cd parts && mchmc resume run --json --max-seconds 100").json()["parameters"],
      whole.json()["parameters"]);
  EXPECT_EQ(shell(folder_, "mchmc check model.stan").status, 0);
  folder_.write("parts/inner.stan", "y ~ normal(mu, 1);  // changed");
  EXPECT_THAT(shell(folder_, "mchmc resume whole").err, HasSubstr("the model has changed"));
}

TEST_F(StanRuns, TakeSizesAndLevelsFromATable) {
  folder_.write("model.stan", R"(
    data { int N; int J; array[N] int<lower=1, upper=J> soil; array[N] int<lower=0, upper=1> wet; vector[N] y; }
    parameters { vector[J] yield; }
    model { y ~ normal(yield[soil] + 10 * to_vector(wet), 0.1); })");
  folder_.write("plots.csv", "soil,wet,y\nloam,no,5\nclay,yes,13\nsand,no,1\n");
  const Summary summary =
      sample({.target = folder_ / "model.stan", .data = folder_ / "plots.csv", .backend = "cpu"});
  expect_right(summary, {{3, 0.1}, {5, 0.1}, {1, 0.1}});
  EXPECT_THAT(summary.notes, Contains(HasSubstr("no 'N', so it is taken to be 3")));
  EXPECT_THAT(summary.notes, Contains(HasSubstr("clay = 1, loam = 2, sand = 3")));
  EXPECT_THAT(summary.notes, Contains(HasSubstr("no = 0, yes = 1")));
}

TEST_F(StanRuns, TakeOtherDataInALibrarysCompiledModel) {
  const auto file = folder_.write(
      "model.stan", "data { real y; } parameters { real<lower=0> s; } model { y ~ normal(0, s); }");
  const CompiledModel model = compile_model({.target = file, .data_arrays = {{"y", 2.0}}});
  std::filesystem::remove(file);
  EXPECT_NEAR(model.evaluate({0}, {.backend = "cpu"}).gradients[0], 4, 1e-12);
  EXPECT_NEAR(model.unconstrain({{"s", 2.0}})[0], std::log(2), 1e-12);
  const CompiledModel other = compile_model({.data_arrays = {{"y", 3.0}}}, model);
  EXPECT_NEAR(other.evaluate({0}, {.backend = "cpu"}).gradients[0], 9, 1e-12);
}

}  // namespace
}  // namespace mchmc::testing
