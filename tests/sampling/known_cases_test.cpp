// Users' models on which a sampler is easily wrong. A folder of tests/cases holds a model, its data
// and the true moments.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/support/ensembles.hpp"
#include "tests/support/program.hpp"

namespace mchmc::testing {
namespace {

using nlohmann::json;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;

std::filesystem::path folder_of(const std::string& name) {
  return std::filesystem::path(MCHMC_SOURCE_DIR "/tests/cases") / name;
}

json summary_of_case(const std::string& name, std::string options = "") {
  for (const char* file : {"data.json", "data.csv"}) {
    if (std::filesystem::exists(folder_of(name) / file)) {
      options += fmt::format(" --data '{}'", (folder_of(name) / file).string());
    }
  }
  const Exit exit = shell(ScratchFolder(), fmt::format("mchmc run '{}/model.hpp' --json {}",
                                                       folder_of(name).string(), options));
  EXPECT_EQ(exit.status, 0) << exit.err;
  return exit.json();
}

json parameter_in(const json& summary, const std::string& name) {
  for (const json& parameter : summary.at("parameters")) {
    if (parameter.at("name") == name) {
      return parameter;
    }
  }
  throw std::out_of_range(name);
}

/// Within five standard errors, and a tenth of an sd.
void expect_true_moments(const json& summary, const std::string& name) {
  constexpr double kErrorOfTruth = 0.003;
  const json expected = json::parse(contents_of(folder_of(name) / "expected.json"));
  for (const auto& truth : expected.at("parameters").items()) {
    const json found = parameter_in(summary, truth.key());
    const double sd = truth.value().at("sd");
    for (const std::string figure : {"mean", "sd"}) {
      const double error = std::hypot(found.at("mcse_" + figure).get<double>(), kErrorOfTruth * sd);
      EXPECT_NEAR(found.at(figure).get<double>(), truth.value().at(figure).get<double>(),
                  std::min(5 * error, 0.1 * sd))
          << figure << " of " << truth.key();
    }
  }
}

struct RightCase {
  std::string name;
  std::string precision;
};

class RightByDefault : public ::testing::TestWithParam<RightCase> {};
INSTANTIATE_TEST_SUITE_P(
    , RightByDefault,
    ::testing::Values(RightCase{"float-data", "double"}, RightCase{"float-stairs", "double"},
                      RightCase{"float-cancellation", "double"},
                      RightCase{"float-cholesky", "double"}, RightCase{"gamma-ratio", "float"},
                      RightCase{"overflow-start", "float"}, RightCase{"rare-indicator", "float"},
                      RightCase{"periodic", "float"}, RightCase{"one-ridge", "float"}),
    [](const auto& test) { return test_name(test.param.name); });

TEST_P(RightByDefault, WithNoWarning) {
  const json summary = summary_of_case(GetParam().name);
  EXPECT_THAT(summary.at("warnings"), IsEmpty());
  EXPECT_EQ(summary.at("precision"), GetParam().precision);
  expect_true_moments(summary, GetParam().name);
}

TEST(KnownCase, ConstantsHaveExactQuantiles) {
  const json summary = summary_of_case("constant-quantile");
  EXPECT_THAT(summary.at("warnings"), IsEmpty());
  for (const char* name : {"Omega[0,0]", "Omega[1,1]", "Omega[2,2]"}) {
    for (const char* figure : {"q05", "q50", "q95"}) {
      EXPECT_EQ(parameter_in(summary, name).at(figure), 1) << name;
    }
  }
}

TEST(KnownCase, InfiniteVariancesAreNamedAndNotWaitedFor) {
  const json summary = summary_of_case("heavy-tail-wait");
  expect_true_moments(summary, "heavy-tail-wait");
  ASSERT_EQ(summary.at("warnings").size(), 1);
  const json& warning = summary.at("warnings")[0];
  EXPECT_EQ(warning.at("code"), "heavy-tails");
  const std::string message = warning.at("message");
  EXPECT_THAT(message, HasSubstr("lambda[11]"));
  EXPECT_THAT(message, Not(::testing::ContainsRegex("theta|tau|z\\[")));
  // Waiting for the sds takes 50 times the warm-up.
  const json& gradients = summary.at("gradients_per_chain");
  EXPECT_LT(gradients.at("sampling").get<int>(), 5 * gradients.at("warmup").get<int>());
}

TEST(KnownCase, AnUnadjustedLatticeIsRightOrFlagged) {
  constexpr double kMagnetisation = 0.3517;  // from a cluster algorithm
  const json summary = summary_of_case("lattice", "--sampler mclmc --chains 64");
  const json found = parameter_in(summary, "absM");
  if (summary.at("warnings").empty()) {
    EXPECT_NEAR(found.at("mean").get<double>(), kMagnetisation,
                0.02 * found.at("sd").get<double>());
  } else {
    EXPECT_EQ(summary.at("warnings")[0].at("code"), "step-size-bias");
    EXPECT_THAT(summary.at("warnings")[0].at("message").get<std::string>(), HasSubstr("too low"));
  }
}

}  // namespace
}  // namespace mchmc::testing
