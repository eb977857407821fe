// What a front end in another language needs: models without data, words in memory, labels, and a
// total of draws.

#include <gmock/gmock.h>

#include <mchmc/mchmc.hpp>
#include "tests/support/scratch.hpp"

namespace mchmc::testing {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Key;
using ::testing::Pair;
using ::testing::ThrowsMessage;

class FrontEnds : public ::testing::Test {
 protected:
  ScratchFolder folder_;
  std::string program_ = folder_.write("soils.stan", R"(
    data { int N, J; array[N] int<lower=1, upper=J> soil; vector[N] y, weight; }
    parameters { matrix[2, J] level; }
    model {
      to_vector(level) ~ std_normal();
      for (n in 1:N) target += weight[n] * normal_lpdf(y[n] | level[1, soil[n]], 1);
    })");
  Job job_ = {.data_arrays = {{"soil", array_of_words("soil", {"sand", "Clay", "sand"})},
                              {"y", {1, 2, 3}},
                              {"weight", {1, 1, 1}},
                              {"unread", 0}},
              .accuracy = 0.1,
              .backend = "cpu"};
};

TEST_F(FrontEnds, WordsInMemoryAreReadAsThoseOfAFile) {
  const ModelSource source = load_model_source(program_);
  const Job of_file = {
      .data = folder_.write("soils.csv", "soil,y,weight,note\nsand,1,1,\nClay,2,1,x\nsand,3,1,\n")};
  std::filesystem::remove(program_);
  const std::vector<double> point = {0.1, 0.2, 0.3, 0.4};
  EXPECT_EQ(compile_model(job_, source).evaluate(point).gradients,
            compile_model(of_file, source).evaluate(point).gradients);

  const DataArrays loaded = load_data(of_file);
  EXPECT_THAT(loaded, ElementsAre(Key("soil"), Key("weight"), Key("y")));
  EXPECT_THAT(loaded.at("soil").words, ElementsAre("Clay", "sand"));
  EXPECT_THAT(loaded.at("soil").values, ElementsAre(1, 0, 1));
}

TEST_F(FrontEnds, AValueThatStandsForNoWordIsRefused) {
  job_.data_arrays["soil"].values[1] = 2;
  EXPECT_THAT([&] { compile_model(job_, load_model_source(program_)); },
              ThrowsMessage<InputError>(HasSubstr("'soil' has 2 words")));
  const std::vector<std::string> with_gap = {"sand", "NA"};
  EXPECT_THAT([&] { array_of_words("soil", with_gap); },
              ThrowsMessage<InputError>(HasSubstr("'soil'")));
}

TEST_F(FrontEnds, LabelsAreStoredWithARun) {
  job_.target = program_;
  job_.out = folder_ / "run";
  sample(job_);
  const Summary summary = load_summary(*job_.out);
  EXPECT_THAT(summary.axes, Contains(Pair("level", ElementsAre("", "soil"))));
  EXPECT_THAT(summary.axes, Contains(Pair("y", ElementsAre("N"))));
  ASSERT_EQ(summary.data.size(), 3U);
  for (const DataInfo& datum : summary.data) {
    EXPECT_EQ(datum.is_observed, datum.name == "y");
    EXPECT_EQ(datum.first_level, datum.name == "soil" ? 1 : 0);
  }
}

TEST_F(FrontEnds, TheVariateOfAnyFunctionOfADistributionIsObserved) {
  job_.target = folder_.write("censored.stan", R"(
    data { real below, above, alone, scale; }
    parameters { real mu; }
    model {
      target += log(normal_cdf(below | mu, scale)) + normal_lccdf(above | mu, scale);
      target += std_normal_lpdf(mu) + std_normal_lpdf(alone);
    })");
  job_.data_arrays = {{"below", 1}, {"above", 0}, {"alone", 0}, {"scale", 1}};
  const std::vector<DataInfo> data = sample(job_).data;
  ASSERT_EQ(data.size(), 4U);
  for (const DataInfo& datum : data) {
    EXPECT_EQ(datum.is_observed, datum.name != "scale") << datum.name;
  }
}

TEST_F(FrontEnds, ChecksAreReportedOneByOne) {
  const Job job = {.target = "banana", .backend = "cpu"};
  std::vector<std::string> targets;
  check_each(job, {}, [&](const CheckResult& result) { targets.push_back(result.target); });
  EXPECT_THAT(targets, Contains("banana").Times(std::ssize(check(job))));
  EXPECT_THAT([&] { check_each(job, {}, nullptr); },
              ThrowsMessage<InputError>(HasSubstr("needs a function")));
}

TEST_F(FrontEnds, ATotalOfDrawsIsCutToWhatMemoryShouldHold) {
  const Job field = {.target = "gaussian",
                     .dim = 1 << 12,
                     .chains = 2,
                     .backend = "cpu",
                     .total_draws = 1'000'000,
                     .out = folder_ / "run",
                     .max_seconds = 0};
  std::vector<std::string> notes;
  const Control control = {.on_note = [&](const std::string& note) { notes.push_back(note); }};
  EXPECT_THROW(sample(field, {}, control), Stopped);
  EXPECT_THAT(notes, Contains(HasSubstr("only 32768 draws are kept")));
}

}  // namespace
}  // namespace mchmc::testing
