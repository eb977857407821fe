// What a specialised kernel may cost, as the emulator and ptxas count it. docs/performance.md has
// the figures.

#ifdef MCHMC_TAKE_STEPS

#include <fmt/format.h>

#include <sstream>

#include "tests/support/ensembles.hpp"
#include "tests/support/program.hpp"

namespace mchmc::testing {
namespace {

struct Budget {
  const char* name;
  const char* target;  // a built-in, or a model file of the project
  const char* data;
  int steps;
  // PTX instructions of all lanes, for one chain's gradient.
  double instructions;
  const char* centring = "off";
  double least_coalesced = 0.9;
};

class Budgets : public ::testing::TestWithParam<Budget> {
 protected:
  void SetUp() override {
    if (shell(folder_, "emulate true").status != 0) {
      GTEST_SKIP() << "the emulator is not built";
    }
    MCHMC_REQUIRE_NVRTC();
    const Budget& budget = GetParam();
    const bool is_file = std::string_view(budget.target).ends_with(".hpp");
    subject_ = is_file ? fmt::format("'{}/{}'", MCHMC_SOURCE_DIR, budget.target) : budget.target;
    if (*budget.data != '\0') {
      const auto data = data_file(budget.data);
      if (!data) {
        GTEST_SKIP() << "MCHMC_DATA_DIR does not hold " << budget.data;
      }
      const bool needs_names = is_file && data->extension() != ".json";
      subject_ +=
          fmt::format(" '{}'", absolute(needs_names ? as_named_arrays(*data) : *data).string());
    }
  }

  /// German credit's table, as X and y.
  std::filesystem::path as_named_arrays(const std::filesystem::path& table) const {
    nlohmann::json arrays;
    std::ifstream lines(table);
    for (std::string line; std::getline(lines, line);) {
      std::istringstream words(line);
      std::vector<double> row(std::istream_iterator<double>(words), {});
      arrays["y"].push_back(row.back() - 1);
      row.pop_back();
      arrays["X"].push_back(row);
    }
    return folder_.write("data.json", arrays.dump());
  }

  void expect_within_budget(const char* sampler) const {
    SCOPED_TRACE(sampler);
    const Exit exit =
        shell(folder_, fmt::format("CUDA_EMULATOR_STATISTICS=counts.json emulate '{}' {} {} {} {}",
                                   MCHMC_TAKE_STEPS, sampler, GetParam().centring, GetParam().steps,
                                   subject_));
    ASSERT_EQ(exit.status, 0) << exit.err;
    const nlohmann::json kernel = nlohmann::json::parse(contents_of(folder_ / "counts.json"))
                                      .at("kernels")
                                      .at("specialised_advance_kernel");
    double instructions = 0;
    for (const nlohmann::json& count : kernel.at("instructions")) {
      instructions += count.get<double>();
    }
    EXPECT_LE(instructions / exit.json().at("gradients").get<double>(), GetParam().instructions);
    EXPECT_EQ(kernel.at("instructions").at("f64"), 0);
    EXPECT_EQ(kernel.at("local_bytes"), 0);
    EXPECT_GE(kernel.at("sectors_needed").get<double>(),
              GetParam().least_coalesced * kernel.at("sectors_touched").get<double>());

    // A multiprocessor of sm_80 has 164 kB, of which a block takes 1 kB beside its own. Its
    // registers are enough for eight warps of any kernel.
    const int blocks = (164 << 10) / (kernel.at("shared_bytes").get<int>() + (1 << 10));
    EXPECT_GE(blocks * kernel.at("block_threads").get<int>(), 8 * 32);
  }

  /// The cache holds the PTX, and then a zero and a checksum.
  void expect_no_spills() const {
    const Exit exit = shell(folder_, fmt::format(R"(
      for kept in $(grep -l specialised_advance cache/*.kernel); do
        tr '\0' '\n' <$kept | sed '$d' >kernel.ptx
        for sm in 80 90; do '{}' -v -arch=sm_$sm kernel.ptx -o kernel.cubin 2>&1; done
      done | grep spill)",
                                                 MCHMC_PTXAS));
    std::string expected;
    for (int report = 0; report < 4; ++report) {
      expected += "    0 bytes stack frame, 0 bytes spill stores, 0 bytes spill loads\n";
    }
    EXPECT_EQ(exit.out, expected);
  }

  ScratchFolder folder_;
  std::string subject_;
};

INSTANTIATE_TEST_SUITE_P(
    , Budgets,
    ::testing::Values(
        Budget{"icg_esh", "icg-esh", "", 1024, 5'500}, Budget{"icg", "icg", "", 256, 50'000},
        Budget{"german_credit", "german-credit", "data/german.data-numeric", 64, 130'000},
        Budget{"german_credit_from_the_kit", "examples/models/german_credit.hpp",
               "data/german.data-numeric", 64, 130'000},
        Budget{"stochastic_volatility", "stochastic-volatility", "data/sp500-returns.csv", 256,
               350'000},
        Budget{"radon", "bench/models/radon.hpp", "posteriors/radon.json", 64, 45'000},
        Budget{"irt", "bench/models/irt.hpp", "posteriors/irt.json", 128, 120'000},
        // The map of a centred form is extra work, and its settings are read out of line.
        Budget{"centred_radon", "bench/models/radon.hpp", "posteriors/radon.json", 64, 50'000,
               "auto", 0.85},
        Budget{"centred_irt", "bench/models/irt.hpp", "posteriors/irt.json", 128, 140'000, "auto"},
        Budget{"garch", "bench/models/garch.hpp", "posteriors/garch.json", 32, 25'000}),
    [](const auto& test) { return test.param.name; });

TEST_P(Budgets, HoldInTheDefaultLayoutWithNoSpill) {
  expect_within_budget("mclmc");
  expect_within_budget("default");
  expect_no_spills();
}

}  // namespace
}  // namespace mchmc::testing

#endif
