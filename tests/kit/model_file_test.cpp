// Model files, as the command line compiles and runs them.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <random>

#include "tests/support/ensembles.hpp"
#include "tests/support/program.hpp"
#include "tests/support/runs.hpp"

namespace mchmc::testing {
namespace {

using nlohmann::json;
using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;
using ::testing::StartsWith;

std::string example(const std::string& name) {
  return fmt::format("'{}/examples/models/{}'", MCHMC_SOURCE_DIR, name);
}

std::string model_with(const std::string& body) {
  return "#include <mchmc/model.hpp>\nusing namespace mchmc;\nvoid model(Model& m) {\n" + body +
         "\n}\n";
}

json parameter_named(const json& summary, const std::string& name) {
  for (const json& parameter : summary["parameters"]) {
    if (parameter["name"] == name) {
      return parameter;
    }
  }
  throw std::runtime_error("no parameter is named " + name);
}

class Posterior : public ::testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(, Posterior,
                         ::testing::Values("eight-schools", "kid-score", "kilpisjarvi", "earnings",
                                           "garch"),
                         [](const auto& test) { return test_name(test.param); });

TEST_P(Posterior, MatchesItsReference) {
  const auto data = data_file("posteriors/" + GetParam() + ".json");
  const auto reference = data_file("posteriors/" + GetParam() + ".truth.csv");
  if (!data || !reference) {
    GTEST_SKIP() << "MCHMC_DATA_DIR does not hold the data";
  }
  const Exit exit = shell(ScratchFolder(),
                          fmt::format("mchmc run {} --data '{}' --accuracy 0.005 --json --strict",
                                      example(test_name(GetParam()) + ".hpp"),
                                      std::filesystem::absolute(*data).string()));
  ASSERT_EQ(exit.status, 0) << exit.err;
  for (const Truth& truth : truth_in(*reference)) {
    const json found = parameter_named(exit.json(), truth.name);
    EXPECT_NEAR(found["mean"].get<double>(), truth.mean, 0.06 * truth.sd) << truth.name;
    EXPECT_NEAR(found["sd"].get<double>(), truth.sd, 0.06 * truth.sd) << truth.name;
  }
}

class ModelFile : public ::testing::Test {
 protected:
  Exit run(const std::string& arguments) const {
    return shell(folder_, "mchmc run --backend cpu --quiet --json " + arguments);
  }

  /// The two must find the same posterior, within their standard errors.
  void expect_same_posterior(const std::string& first, const std::string& second) const {
    const json a = run(first + " --accuracy 0.04 --chains 64").json()["parameters"];
    const json b = run(second + " --accuracy 0.04 --chains 64").json()["parameters"];
    ASSERT_EQ(a.size(), b.size());
    for (std::size_t i = 0; i < a.size(); ++i) {
      EXPECT_EQ(a[i]["name"], b[i]["name"]);
      EXPECT_NEAR(a[i]["mean"].get<double>(), b[i]["mean"].get<double>(),
                  5 * std::hypot(a[i]["mcse_mean"].get<double>(), b[i]["mcse_mean"].get<double>()))
          << a[i]["name"];
    }
  }

  ScratchFolder folder_;
  std::mt19937 engine_{4};
  std::normal_distribution<double> normal_;
};

TEST_F(ModelFile, GermanCreditIsTheBuiltInOne) {
  json data;
  std::string table;
  for (int i = 0; i < 150; ++i) {
    const std::array features = {normal_(engine_), 5 + 3 * normal_(engine_)};
    const int label = features[0] > 2 * normal_(engine_) ? 1 : 0;
    data["X"].push_back(features);
    data["y"].push_back(label);
    table += fmt::format("{},{},{}\n", features[0], features[1], label);
  }
  folder_.write("data.json", data.dump());
  folder_.write("data.csv", table);
  expect_same_posterior(example("german_credit.hpp") + " --data data.json",
                        "german-credit --data data.csv");
}

TEST_F(ModelFile, StochasticVolatilityIsTheBuiltInOne) {
  std::string table = "return\n";
  for (int t = 0; t < 12; ++t) {
    table += fmt::format("{}\n", (1 + t) * normal_(engine_));
  }
  folder_.write("data.csv", table);
  expect_same_posterior(example("stochastic_volatility.hpp") + " --data data.csv",
                        "stochastic-volatility --data data.csv");
}

TEST_F(ModelFile, AHiddenMarkovModelFindsItsStates) {
  json data = {{"K", 2}};
  for (int t = 0; t < 100; ++t) {
    data["y"].push_back((t / 10 % 2 == 0 ? -4 : 4) + normal_(engine_));
  }
  folder_.write("data.json", data.dump());
  const json summary = run(example("hidden_markov.hpp") + " --data data.json").json();
  // The states are plain to see. Of 50 steps from the first, 45 stay: the posterior is Beta(46, 6).
  const json stays = parameter_named(summary, "transition[0,0]");
  EXPECT_THAT(summary["warnings"], ::testing::IsEmpty());
  EXPECT_NEAR(stays["mean"].get<double>(), 46.0 / 52, 5 * stays["mcse_mean"].get<double>());
}

TEST_F(ModelFile, ExamplesAgreeBetweenCudaAndTheCpu) {
  if (shell(folder_, "emulate true").status != 0) {
    GTEST_SKIP() << "the emulator is not built";
  }
  folder_.write("data.json",
                R"({"K": 3, "T": 4, "sigma1": 0.5, "y": [1, 0, 0, 1], "return": [1, -2, 0.5],
                                 "X": [[1, 2], [3, 1], [0, 0], [2, 5]]})");
  for (const char* name :
       {"garch.hpp", "german_credit.hpp", "hidden_markov.hpp", "stochastic_volatility.hpp"}) {
    const Exit exit = shell(folder_, "emulate mchmc check --data data.json " + example(name));
    EXPECT_EQ(exit.status, 0) << exit.out << exit.err;
    EXPECT_THAT(exit.out, AllOf(HasSubstr("GPU in double"), Not(HasSubstr("skipped"))));
  }
}

TEST_F(ModelFile, IsCompiledAgainOnlyWhenAnythingInItChanges) {
  const char* model = "'my $models; #1/a `b`.hpp'";
  folder_.write(
      "my $models; #1/a `b`.hpp",
      "#include \"the mean.hpp\"\n" + model_with("m += normal_lpdf(m.scalar(\"x\"), MEAN, 0.01);"));
  folder_.write("counting-c++", "#!/bin/sh\necho >> compilations\nexec c++ \"$@\"\n");
  std::filesystem::permissions(folder_ / "counting-c++", std::filesystem::perms::owner_all);
  const auto expect_run = [&](const char* header, const char* flags, double mean,
                              std::size_t compilations) {
    folder_.write("my $models; #1/the mean.hpp", header);
    const Exit exit =
        shell(folder_,
              fmt::format("CXX=./counting-c++ MCHMC_CXXFLAGS={} mchmc run {} --backend cpu --json",
                          flags, model));
    ASSERT_EQ(exit.status, 0) << exit.err;
    EXPECT_NEAR(exit.json()["parameters"][0]["mean"].get<double>(), mean, 0.01);
    EXPECT_EQ(contents_of(folder_ / "compilations").size(), compilations);
  };
  expect_run("#define MEAN 1 + SHIFT", "-DSHIFT=0", 1, 1);
  expect_run("#define MEAN 1 + SHIFT", "-DSHIFT=0", 1, 1);
  expect_run("#define MEAN 2 + SHIFT", "-DSHIFT=0", 2, 2);
  expect_run("#define MEAN 2 + SHIFT", "-DSHIFT=5", 7, 3);
  expect_run("#define MEAN 1 + SHIFT", "-DSHIFT=0", 1, 3);
  shell(folder_, "for object in cache/*.so; do echo damaged > \"$object\"; done");
  expect_run("#define MEAN 1 + SHIFT", "-DSHIFT=0", 1, 4);
}

TEST_F(ModelFile, ACompileErrorShowsTheUsersLineFirst) {
  folder_.write("typo.hpp", model_with("m += normal_lpdf(x, 0, 1);"));
  const Exit typo = run("typo.hpp");
  EXPECT_EQ(typo.status, 2);
  EXPECT_THAT(typo.err, StartsWith("error: " + (folder_ / "typo.hpp").string() + ":4:"));
  EXPECT_THAT(typo.err.substr(0, typo.err.find("\n\n")),
              HasSubstr("\n    m += normal_lpdf(x, 0, 1);"));

  folder_.write("deep.hpp", model_with("std::vector<Model> copies(2, m);"));
  EXPECT_THAT(run("deep.hpp").err, StartsWith("error: " + (folder_ / "deep.hpp").string() + ":4:"));
  folder_.write("empty.hpp", "// nothing\n");
  EXPECT_THAT(run("empty.hpp").err, HasSubstr("must define `void model(mchmc::Model& m)`"));
  EXPECT_EQ(run("absent.hpp").status, 2);
  EXPECT_THAT(shell(folder_, "CXX=no-such-compiler mchmc run typo.hpp").err,
              HasSubstr("'no-such-compiler' could not be started"));
}

TEST_F(ModelFile, ATableMayHoldAnythingInColumnsThatAreNotRead) {
  folder_.write("jobs/mean.hpp",
                model_with(R"(m += normal_lpdf(m.data("y"), m.scalar("mean"), 0.1);)"));
  folder_.write("jobs/people.csv",
                "name,y,age,day\nAnn,1,NA,2020-01-01\nBo,2,40,2020-01-02\nCy,6,,2020-01-03\n");
  folder_.write("jobs/job.json", R"({"target": "mean.hpp", "data": "people.csv"})");
  const Exit exit = run("jobs/job.json");
  ASSERT_EQ(exit.status, 0) << exit.err;
  EXPECT_NEAR(exit.json()["parameters"][0]["mean"].get<double>(), 3, 0.01);

  folder_.write("jobs/people.csv", "name,y\nAnn,1\nBo,NA\nCy,6\n");
  EXPECT_THAT(run("jobs/job.json").err, HasSubstr("line 3, column 2"));
  folder_.write("jobs/people.csv", "name,y\nAnn,1\nBo,2\nCy,6\nTotal,9\n");
  EXPECT_THAT(run("jobs/job.json").err, HasSubstr("looks like a total"));
  folder_.write("bad.json", R"({"y": [1, "NaN"]})");
  EXPECT_THAT(run("jobs/job.json --data bad.json").err, HasSubstr("y[1]"));
}

TEST_F(ModelFile, CheckFindsAWrongHandWrittenGradient) {
  for (const char* factor : {"1", "1.001"}) {
    folder_.write(
        "hand.hpp",
        model_with(fmt::format(
            "Value x = m.vector(\"x\", 3); m += with_gradient(-dot(x, x) / 2, {{{{x, -{} * x}}}});",
            factor)));
    const Exit exit = shell(folder_, "mchmc check hand.hpp");
    const bool is_right = std::string(factor) == "1";
    EXPECT_EQ(exit.status, is_right ? 0 : 1) << exit.out << exit.err;
    EXPECT_THAT(exit.out, HasSubstr(is_right ? "passed" : "finite differences give"));
  }
}

}  // namespace
}  // namespace mchmc::testing
