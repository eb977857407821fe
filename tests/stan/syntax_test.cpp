// Properties of the parser on seeded random texts, and the spellings of older versions.

#include <cmath>

#include "targets/stan/syntax/parser.hpp"
#include "tests/stan/stan_models.hpp"
#include "tests/support/program.hpp"

namespace mchmc::testing {
namespace {

namespace stan = detail::stan;

/// An expression with only the brackets that it needs, and its tree in prefix form.
struct Written {
  std::string text;
  std::string tree;
  int precedence;
};

// The reference manual's table, from the loosest to the tightest.
const std::vector<std::vector<std::string>> kBinaryLevels = {
    {"||"},       {"&&"},
    {"==", "!="}, {"<", "<=", ">", ">="},
    {"+", "-"},   {"*", "/", "%", ".*", "./"},
    {"\\", "%/%"}};
enum Tightness : int { kConditional = -1, kSign = 7, kPower, kPostfix };

std::string at_least(int precedence, const Written& operand) {
  return operand.precedence >= precedence ? operand.text : '(' + operand.text + ')';
}

Written random_expression(std::mt19937& engine, int depth) {
  if (depth == 0) {
    const std::string name(1, static_cast<char>('a' + engine() % 5));
    return {name, name, kPostfix};
  }
  const auto operand = [&] {
    return random_expression(engine, static_cast<int>(engine() % depth));
  };
  const Written a = operand();
  const Written b = operand();
  const int level = static_cast<int>(engine() % (kPostfix + 2)) - 1;
  if (level == kConditional) {
    const Written c = operand();
    return {fmt::format("{} ? {} : {}", at_least(0, a), b.text, c.text),
            fmt::format("(? {} {} {})", a.tree, b.tree, c.tree), level};
  }
  if (level == kSign) {
    const char sign = "-+!"[engine() % 3];
    return {fmt::format("{} {}", sign, at_least(kSign, a)), fmt::format("({} {})", sign, a.tree),
            level};
  }
  if (level == kPostfix) {
    return {at_least(kPostfix, a) + "'", fmt::format("(' {})", a.tree), level};
  }
  const bool is_power = level == kPower;
  const std::string symbol = is_power
                                 ? (engine() % 2 == 0 ? "^" : ".^")
                                 : kBinaryLevels[level][engine() % kBinaryLevels[level].size()];
  return {fmt::format("{} {} {}", at_least(is_power ? kPostfix : level, a), symbol,
                      at_least(is_power ? kPower : level + 1, b)),
          fmt::format("({} {} {})", symbol, a.tree, b.tree), level};
}

std::string tree_of(const stan::Expression& expression) {
  using Kind = stan::Expression::Kind;
  if (expression.operands.empty()) {
    return expression.name;
  }
  const std::map<Kind, std::string> symbols = {
      {Kind::kAnd, "&&"}, {Kind::kOr, "||"}, {Kind::kChoice, "?"}};
  std::string tree = '(' + (symbols.contains(expression.kind)
                                ? symbols.at(expression.kind)
                                : expression.name.substr(std::string_view("operator").size()));
  for (const stan::Expression& operand : expression.operands) {
    tree += ' ' + tree_of(operand);
  }
  return tree + ')';
}

TEST(StanSyntax, GroupsRandomExpressionsAsTheManualDoes) {
  std::mt19937 engine(1);
  for (int trial = 0; trial < 2000; ++trial) {
    const Written written = random_expression(engine, 6);
    const stan::Program program =
        stan::parse_program({"", fmt::format("model {{ target += {}; }}", written.text)}, {});
    ASSERT_EQ(tree_of(program.blocks[stan::kModel][0].expressions[0]), written.tree)
        << written.text;
  }
}

std::vector<std::string> words_of_program(const std::string& name) {
  std::deque<stan::SourceFile> files = {{"", contents_of(stan_programs_folder() / name)}};
  std::vector<std::string> words;
  for (const stan::Token& token : stan::tokens_of(files, {})) {
    words.emplace_back(token.text());
  }
  return words;
}

constexpr std::array kSampledPrograms = {"language_arithmetic.stan", "language_indexing.stan",
                                         "language_control.stan",    "language_masks.stan",
                                         "language_tuples.stan",     "language_truncation.stan"};

TEST(StanSyntax, TakesAnySpaceAndCommentsBetweenTokens) {
  constexpr std::array kGaps = {" ", "\n", "\t", "\r\n", " /* } \" */ ", " // ; \n", " # old\n"};
  std::mt19937 engine(2);
  for (const char* name : kSampledPrograms) {
    std::string text;
    for (const std::string& word : words_of_program(name)) {
      text += word + kGaps.at(engine() % kGaps.size());
    }
    EXPECT_EQ(stan_target(text).definition.integers, target_of_stan_file(name).definition.integers)
        << name;
  }
}

TEST(StanSyntax, AcceptsAMutatedProgramOrPointsIntoIt) {
  std::mt19937 engine(3);
  int accepted = 0;
  for (const char* name : kSampledPrograms) {
    const std::vector<std::string> words = words_of_program(name);
    for (int trial = 0; trial < 300; ++trial) {
      const std::size_t changed = engine() % words.size();
      const std::string& other = words[engine() % words.size()];
      const std::array<std::string, 3> changes = {"", other, words[changed] + ' ' + other};
      std::string text;
      for (std::size_t i = 0; i < words.size(); ++i) {
        text += (i == changed ? changes.at(trial % changes.size()) : words[i]) + '\n';
      }
      try {
        stan_program(text);
        ++accepted;
      } catch (const stan::LocatedError& error) {
        ASSERT_THAT(error.what(), ::testing::ContainsRegex("^test.stan:[0-9]+:[0-9]+: .*\\^"));
      }
    }
  }
  EXPECT_GT(accepted, 20);
  EXPECT_LT(accepted, 400);
}

TEST(StanSyntax, OfOlderVersionsMeansWhatItDid) {
  const detail::Target old = stan_target(R"(
    functions {
      real decay_log(real y, real rate) { return log(rate) - rate * y; }
      real decay_ccdf_log(real y, real rate) { return -rate * y; }
      real corner(real[,] grid, vector[] rows) { return grid[2, 1] * rows[2][1]; }
    }
    parameters {
      real<lower=0> rate;  # a comment
      real grid[2, 2];
      vector[2] rows[2];
      real offset;
    }
    model {
      real lower;
      lower <- fabs(offset);
      2 ~ decay(rate) T[1, ];
      increment_log_prob(corner(grid, rows) + normal_log(lower, 0, rate));
      increment_log_prob(poisson_log(3, rate) + poisson_log_log(2, offset) + 0.5 * get_lp());
      increment_log_prob(normal_cdf_log(1, offset, 1) + normal_ccdf_log(1, offset, rate));
      increment_log_prob(if_else(offset, normal_cdf(1, offset, 2), 0) + multiply_log(2, rate));
    })");
  const detail::Target present = stan_target(R"(
    parameters {
      real<lower=0> rate;
      array[2, 2] real grid;
      array[2] vector[2] rows;
      real shift;
    }
    model {
      2 ~ exponential(rate) T[1, ];
      target += grid[2, 1] * rows[2, 1] + normal_lpdf(abs(shift) | 0, rate);
      target += poisson_lpmf(3 | rate) + poisson_log_lpmf(2 | shift) + 0.5 * target();
      target += normal_lcdf(1 | shift, 1) + normal_lccdf(1 | shift, rate);
      target += normal_cdf(1 | shift, 2) + 2 * log(rate);
    })");
  expect_same(whole_evaluation(old), whole_evaluation(present));
}

}  // namespace
}  // namespace mchmc::testing
