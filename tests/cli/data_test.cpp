#include <gmock/gmock.h>

#include <cmath>

#include <mchmc/mchmc.hpp>
#include <mchmc/model.hpp>
#include "tests/support/program.hpp"

// The cases are compiled in, which is quicker than as model files.
namespace rate {
#include "tests/cases/files/rate.hpp"
}  // namespace rate
namespace plants {
#include "tests/cases/files/plants.hpp"
}  // namespace plants
namespace sparse_last_column {
#include "tests/cases/sparse-last-column/model.hpp"
}  // namespace sparse_last_column
namespace text_categories {
#include "tests/cases/text-categories/model.hpp"
}  // namespace text_categories
namespace stan_json {
#include "tests/cases/stan-json/model.hpp"
}  // namespace stan_json

namespace mchmc::testing {
namespace {

using nlohmann::json;
using ::testing::AllOf;
using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::ThrowsMessage;
using ModelFunction = std::function<void(Model&)>;

std::filesystem::path case_file(const std::string& name) {
  return std::filesystem::path(MCHMC_SOURCE_DIR) / "tests/cases" / name;
}

Summary expect_case_right(const std::string& name, const char* data, const ModelFunction& model) {
  Summary summary = sample({.data = case_file(name) / data, .backend = "cpu"}, model);
  const json expected = json::parse(contents_of(case_file(name) / "expected.json"))["parameters"];
  EXPECT_EQ(summary.parameters.size(), expected.size());
  for (const Parameter& parameter : summary.parameters) {
    const double sd = expected.at(parameter.name)["sd"];
    EXPECT_NEAR(parameter.mean, expected.at(parameter.name)["mean"].get<double>(), 0.1 * sd);
    EXPECT_NEAR(parameter.sd, sd, 0.1 * sd);
  }
  EXPECT_THAT(summary.warnings, IsEmpty());
  return summary;
}

TEST(DataCases, AreRightByDefault) {
  EXPECT_THAT(expect_case_right("sparse-last-column", "data.csv", sparse_last_column::model).notes,
              IsEmpty());
  expect_case_right("stan-json", "data.json", stan_json::model);
  EXPECT_THAT(
      expect_case_right("text-categories", "data.csv", text_categories::model).codings.at("soil"),
      ElementsAre("clay", "loam", "sand"));
}

TEST(DataCases, ShowAndStoreTheCodingOfTwoWords) {
  const Summary summary =
      sample({.data = case_file("files/case-control.csv"), .backend = "cpu"}, rate::model);
  EXPECT_NEAR(summary.parameters[1].mean, 0.89, 0.01);
  EXPECT_THAT(summary.notes, ElementsAre(HasSubstr("case = 0, control = 1")));
  EXPECT_EQ(json::parse(to_json(summary))["codings"],
            json::parse(R"({"outcome": ["case", "control"]})"));
}

TEST(DataCases, ColumnsThatShareWordsAgreeOnTheirNumbersOrAreRefused) {
  const ScratchFolder folder;
  const auto matches = [](Model& m) {
    const Value skill = m.vector("skill", 3);
    m += normal_lpdf(skill[m.indices("home", 3)] - skill[m.indices("away", 3)], 0, 1);
  };
  validate({.data = folder.write("all.csv", "home,away,d\nA,B,1\nB,C,2\nC,A,0\n")}, matches);
  const Job job = {.data = folder.write("some.csv", "home,away,d\nB,A,1\nC,B,2\nB,C,0\n")};
  EXPECT_THAT([&] { validate(job, matches); },
              ThrowsMessage<InputError>(HasSubstr("the word 'B' would be")));
}

TEST(DataCases, KeepGenotypesApartAndRefuseAShiftedRow) {
  const ScratchFolder folder;
  const auto by_genotype = [](Model& m) {
    m += normal_lpdf(m.data("y"), m.vector("level", 4)[m.indices("g", 4)], 1);
  };
  Job job = {.data = folder.write("g.csv", "y,g\n1,aa\n5,Aa\n2,other\n4,AA\n"), .backend = "cpu"};
  EXPECT_THAT(sample(job, by_genotype).codings.at("g"), ElementsAre("AA", "Aa", "aa", "other"));
  job.data =
      folder.write("shifted.csv", "x,y,g,remark\n1,2,a,ok\n2,2,b,ok\n1,500,2,a,ok\n3,2,b,ok\n");
  const auto mean = [](Model& m) { m += normal_lpdf(m.data("y"), m.scalar("mu"), 1); };
  EXPECT_THAT([&] { validate(job, mean); }, ThrowsMessage<InputError>(HasSubstr("line 4")));
}

struct Reading {
  std::vector<double> values;
  std::vector<std::string> notes;
  std::vector<std::string> doubts;
};

Reading read_from(const std::string& file, const std::string& name) {
  Reading reading;
  const auto model = [&](Model& m) {
    const Value datum = m.data(name);
    for (int i = 0; i < datum.size(); ++i) {
      reading.values.push_back(datum[i].number());
    }
    m += normal_lpdf(m.scalar("a"), 0, 1);
  };
  const Summary summary = sample(
      {.data = case_file("files/" + file), .chains = 8, .steps = 10, .backend = "cpu"}, model);
  reading.notes = summary.notes;
  for (const Warning& warning : summary.warnings) {
    if (warning.code == "suspect-row") {
      reading.doubts.push_back(warning.message);
    }
  }
  return reading;
}

TEST(DataCases, WithUnusualHeadersOrUnusedTextAreRead) {
  EXPECT_THAT(read_from("json-unused-text.json", "y").values, ElementsAre(1, 2, 3, 4));
  EXPECT_THAT(read_from("header-y-Y-N.csv", "y").values, ElementsAre(1, 0, 0, 0));
  EXPECT_THAT(read_from("header-y-Y-N.csv", "x").notes, IsEmpty());
  EXPECT_THAT(read_from("csv2-one-column.csv", "body mass").values,
              ElementsAre(0.5, 1.5, 2.25, 4.5));
  EXPECT_THAT(read_from("hash-header.csv", "x").values, ElementsAre(0.5, 1.5, -2.25, 4));
  EXPECT_THAT(read_from("savetxt.txt", "x").values, ElementsAre(0.5, 1.5, -2.25, 4));
}

TEST(DataCases, DropAndKeepNoRowInSilence) {
  EXPECT_THAT(read_from("hash-ids.csv", "y").doubts,
              ElementsAre(AllOf(HasSubstr("line 2, line 3"), HasSubstr("to keep it"))));
  for (const char* file : {"total-pandas-all.csv", "total-unlabelled.csv"}) {
    EXPECT_THAT(read_from(file, "y").doubts,
                ElementsAre(HasSubstr("line 5: the row looks like a total")));
  }
  EXPECT_THAT(read_from("short-header.csv", "x").notes, ElementsAre(HasSubstr("first column")));
}

TEST(DataCases, ThatCannotBeReadNameTheTrueCause) {
  EXPECT_THAT([] { read_from("units-row.csv", "x"); },
              ThrowsMessage<InputError>(AllOf(HasSubstr("line 2"), HasSubstr("units"))));
  EXPECT_THAT([] { read_from("rdump.R", "x"); }, ThrowsMessage<InputError>(HasSubstr("R's dump")));
}

/// The chains stay where they start.
Summary started_at(const std::filesystem::path& init, Job job, const LogDensity& model = {}) {
  job.sampler = "mclmc";
  job.init = init;
  job.steps = 1;
  job.warmup = 0;
  job.step_size = 1e-6;
  job.backend = "cpu";
  return sample(job, model);
}

TEST(InitHeader, IsMatchedByNameAndSaysWhatIsConstrained) {
  const Summary summary =
      started_at(case_file("files/init-reordered.csv"), {.data = case_file("files/plants.csv")},
                 ModelFunction(plants::model));
  const std::vector<double> expected = {10, 2, 0.5, std::exp(0.1)};
  for (std::size_t i = 0; i < expected.size(); ++i) {
    EXPECT_NEAR(summary.parameters[i].mean, expected[i], 1e-3);
  }
  EXPECT_THAT(summary.notes, ElementsAre(HasSubstr("not the values, for noise")));
}

TEST(InitHeader, IsFollowedOrRefusedOrNoted) {
  const ScratchFolder folder;
  const auto run = [&](const std::string& header) {
    return started_at(folder.write("init.csv", header + "\n3,5\n"), {.target = "banana"});
  };
  for (const char* header : {"x[1],x[0]", "x[2],x[1]", "X[1],X[0]", "# x[1] x[0]"}) {
    EXPECT_NEAR(run(header).parameters[0].mean, 5, 1e-3) << header;
  }
  for (const char* header : {"a,b", "x[0],b"}) {
    const Summary summary = run(header);
    EXPECT_NEAR(summary.parameters[0].mean, 3, 1e-3);
    EXPECT_THAT(summary.notes, ElementsAre(HasSubstr("by position")));
  }
  EXPECT_THAT([&] { run("b,x[0]"); }, ThrowsMessage<InputError>(HasSubstr("has no 'x[1]'")));
}

TEST(SeveralDataFiles, LastThroughJobFilesAndCheckpoints) {
  const ScratchFolder folder;
  folder.write("in/mean.json", R"({"mean": [5], "title": "mine"})");
  folder.write("in/sd.json", R"({"sd": [0.1]})");
  folder.write("in/job.json", R"({"target": "gaussian", "data": ["mean.json", "sd.json"]})");
  folder.write("both.json", R"({"mean": [-3], "sd": [0.1]})");
  const auto run = [&](const std::string& words) {
    return shell(folder, "mchmc " + words + " --steps 50 --backend cpu --json");
  };
  const auto mean_of = [](const Exit& exit) {
    EXPECT_EQ(exit.status, 0) << exit.err;
    return exit.json()["parameters"][0]["mean"].get<double>();
  };
  const Exit first = run("run --data in/mean.json --data in/sd.json gaussian --out run");
  EXPECT_NEAR(mean_of(first), 5, 0.1);
  EXPECT_THAT(first.json()["job"]["data"].get<std::vector<std::string>>(),
              ElementsAre(HasSubstr("/in/mean.json"), HasSubstr("/in/sd.json")));
  EXPECT_NEAR(mean_of(run("run in/job.json")), 5, 0.1);
  EXPECT_NEAR(mean_of(run("run in/job.json --data both.json")), -3, 0.1);
  EXPECT_THAT(run("run gaussian --data both.json --data in/sd.json").err,
              HasSubstr("'sd' is in both"));

  EXPECT_NEAR(mean_of(run("resume run")), 5, 0.1);
  std::filesystem::rename(folder / "in", folder / "moved");
  EXPECT_NEAR(mean_of(run("resume run --data moved/sd.json --data moved/mean.json")), 5, 0.1);
  folder.write("moved/mean.json", R"({"mean": [6]})");
  EXPECT_THAT(run("resume run").err, HasSubstr("the data has changed"));
}

TEST(BuiltinTargets, TellWhatTheyMadeOfTheirTable) {
  const ScratchFolder folder;
  const auto run = [&](const char* target, const char* contents) {
    return sample({.target = target,
                   .data = folder.write("table.csv", contents),
                   .chains = 8,
                   .steps = 10,
                   .warmup = 10,
                   .backend = "cpu"});
  };
  EXPECT_THAT(run("german-credit", "x,ill\n1,no\n5,yes\n2,no\n").codings.at("ill"),
              ElementsAre("no", "yes"));
  EXPECT_THAT(run("stochastic-volatility", "0.512\n-1.237\n2.345\n1.62\n").warnings,
              Contains(::testing::Field(&Warning::message, HasSubstr("line 4"))));
  EXPECT_THAT([&] { run("german-credit", "11,0\n25,1\n32,1\n68,2\n"); },
              ThrowsMessage<InputError>(HasSubstr("line 4: the row looks like a total")));
}

TEST(CsvOutput, StaysTextAndRepeatsNoColumn) {
  const ScratchFolder folder;
  const auto model = [](Model& m) {
    for (const char* name : {"=a", "+b", "-c", "@d,e", ".chain", ".chain_", ".log_weight"}) {
      m += normal_lpdf(m.scalar(name), 0, 1);
    }
  };
  const auto truth = folder.write("truth.csv",
                                  "name,second_moment,variance_of_square\n'=a,1,2\n+b,1,2\n-c,1,2\n"
                                  "\"'@d,e\",1,2\n.chain,1,2\n.chain_,1,2\n.log_weight,1,2\n");
  const Summary summary = sample({.truth = truth,
                                  .chains = 8,
                                  .steps = 20,
                                  .backend = "cpu",
                                  .draws = 2,
                                  .draws_format = "csv",
                                  .out = folder / "run"},
                                 model);
  EXPECT_THAT(contents_of(folder / "run/draws.csv"),
              ::testing::StartsWith(
                  ".chain,.iteration,'=a,'+b,'-c,\"'@d,e\",.chain__,.chain_,.log_weight_\n"));
  EXPECT_THAT(contents_of(folder / "run/summary.csv"),
              AllOf(HasSubstr("\n'=a,"), HasSubstr("\n'-c,")));
  EXPECT_EQ(summary.parameters[0].name, "=a");
}

}  // namespace
}  // namespace mchmc::testing
