// Each way in which generated code shares out a loop among the lanes of a GPU, against the CPU's
// interpreter. The emulator also fails a test in which two lanes race.

#include <gmock/gmock.h>

#include "targets/compiler/device/row_schedule.hpp"
#include "tests/backend/few_steps.hpp"
#include "tests/compiler/compiled.hpp"

namespace mchmc::testing {
namespace {

using detail::Precision;

struct DeviceCase {
  const char* name;
  int lanes;
  const char* sign;  // in the generated text, that this case takes the way that it is meant for
  void (*model)(Model& m);
};

/// Two crossed effects, under a likelihood that no pass can reduce.
template <int Rows, int Groups, int Others>
void crossed_effects(Model& m) {
  const Value group = m.vector("group", Groups);
  const Value other = m.vector("other", Others);
  const Value mean = group[scattered_levels(Rows, Groups, 1)] *
                     exp(0.1 * other[scattered_levels(Rows, Others, 2)]);
  m += cauchy_lpdf(scattered(Rows, 3), mean, m.scalar("scale", lower(0)));
}

template <int Rows, int Columns>
void grouped_regression(Model& m) {
  const Value features = reshape(scattered(Rows * Columns, 1), {Rows, Columns});
  const Value mean = matmul(features, m.vector("slope", Columns)) +
                     m.vector("group", 40)[scattered_levels(Rows, 40, 2)];
  m += student_t_lpdf(scattered(Rows, 3), 4, mean, 3);
}

void ring_of_sites(Model& m) {
  constexpr int kSites = 203;
  std::vector<int> next(kSites);
  for (int site = 0; site < kSites; ++site) {
    next[site] = (site + 1) % kSites;
  }
  const Value field = m.vector("field", kSites);
  m += field * field[Integers(next)] - square(square(field));
  m.report("mean", sum(field) / kSites);
}

void recursion(Model& m) {
  const Value memory = m.scalar("memory", between(0, 1));
  Value level = m.scalar("level");
  for (const double datum : scattered(150)) {
    level = memory * tanh(level) + datum;
    m += normal_lpdf(datum, level, 2);
  }
}

/// No derivative passes from round to round, so the reverse loop has no carry.
void recursion_in_whole_numbers(Model& m) {
  constexpr int kRounds = 101;
  const Value drive = m.vector("group", 23)[scattered_levels(kRounds, 23)];
  const Value memory = m.scalar("memory");
  Value state = m.scalar("first");
  std::vector<Value> levels;
  std::vector<Value> states;
  for (int round = 0; round < kRounds; ++round) {
    levels.push_back(0.3 * memory * state + drive[round]);
    state = floor(levels.back());
    states.push_back(state);
  }
  m += student_t_lpdf(scattered(kRounds), 4, stack(levels), 1);
  m += normal_lpdf(stack(states), memory, 3);
}

// clang-format off
const std::vector<DeviceCase> kDeviceCases = {
  {"whole_groups_for_each_lane", 4, "end = integers[", crossed_effects<301, 50, 3>},
  {"a_copy_of_few_groups_for_each_lane", 64, "PrivateCopies<3>", crossed_effects<4203, 3, 5>},
  {"many_groups_that_collect_their_rows", 8, "collect(", crossed_effects<301, 70, 60>},
  {"neighbours_on_a_ring", 64, "if (slot < end)", ring_of_sites},
  {"coefficients_in_registers", 8, "add_multiple(", grouped_regression<301, 11>},
  {"too_many_coefficients_for_registers", 2, "add_column_products<", grouped_regression<203, 67>},
  {"a_scan_in_the_first_lane", 4, "first == 0 ?", recursion},
  {"a_reverse_scan_with_no_carry", 4, "last", recursion_in_whole_numbers},
};
// clang-format on

class DeviceCode : public ::testing::TestWithParam<DeviceCase> {
 protected:
  detail::Target target_ = traced(GetParam().model);
};
INSTANTIATE_TEST_SUITE_P(, DeviceCode, ::testing::ValuesIn(kDeviceCases),
                         [](const auto& test) { return test.param.name; });

TEST_P(DeviceCode, LanesAgreeWithTheCpuInAGradientAndInSteps) {
  const int lanes = GetParam().lanes;
  for (const Precision precision : {Precision::kFloat, Precision::kDouble}) {
    EXPECT_THAT(target_.density.device_program(target_.definition, lanes, precision).text,
                ::testing::HasSubstr(GetParam().sign));
  }
  MCHMC_REQUIRE_NVRTC();
  expect_same(whole_evaluation(target_, specialised(lanes, Precision::kDouble)),
              whole_evaluation(target_));
  expect_same_outcome({target_, dynamics_of(detail::Sampler::kMclmc, "leapfrog", 1, 0.02, 0.05)},
                      specialised(lanes, Precision::kFloat));
}

TEST(DeviceText, HoldsNoDatum) {
  const auto text_for = [](unsigned seed) {
    const detail::Target target = traced(
        [&](Model& m) { m += cauchy_lpdf(scattered(100, seed), m.scalar("secret"), 1.25 + seed); });
    return target.density.device_program(target.definition, 4, Precision::kFloat).text;
  };
  EXPECT_EQ(text_for(1), text_for(2));
  EXPECT_THAT(text_for(1), ::testing::Not(::testing::HasSubstr("secret")));
}

TEST(RowSchedule, KeepsTheOrderWhereOneGroupWouldLeaveTheOtherLanesIdle) {
  using namespace detail;
  constexpr int kRows = 400;
  const auto schedule_for = [&](int rows_of_first_group) {
    Procedure procedure;
    const int groups = procedure.add_buffer({Space::kOutput, kRows});
    std::vector<int>& table = procedure.tables.emplace_back(kRows);
    for (int row = rows_of_first_group; row < kRows; ++row) {
      table[row] = row;
    }
    const Statement scatter = {.kind = Statement::Kind::kAccumulate,
                               .access = {.buffer = groups, .table = 0}};
    return schedule_rows(procedure, {kRows, false, {scatter}}, 4);
  };
  EXPECT_FALSE(schedule_for(200).is_sorted());
  EXPECT_EQ(schedule_for(100).rounds(), kRows / 4);
  EXPECT_EQ(schedule_for(100).row_at(4 * 99), 99);
}

}  // namespace
}  // namespace mchmc::testing
