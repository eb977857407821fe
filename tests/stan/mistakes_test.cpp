// Each mistake gets a message that names its line and its cause.

#include "tests/stan/stan_models.hpp"

namespace mchmc::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::StartsWith;

// A mistake replaces one line of this program.
constexpr auto kSoundLines = std::to_array<std::string_view>({
    "functions {",
    "  real twice(real x) { return 2 * x; }",
    "} data {",
    "  int<lower=0> N;",
    "  vector[N] x; array[N] int<lower=0, upper=1> y;",
    "} transformed data {",
    "  real centre = mean(x);",
    "} parameters {",
    "  real mu; real<lower=0> sigma; vector[2] beta;",
    "} transformed parameters {",
    "  real shifted = mu + centre;",
    "} model {",
    "  mu ~ normal(0, 1);",
    "  beta ~ normal(0, sigma);",
    "} generated quantities {",
    "  real draw = normal_rng(mu, sigma);",
    "}",
});

enum Line : int {
  kFunction = 2,
  kSize = 4,
  kDatum = 5,
  kTransformedDatum = 7,
  kParameter = 9,
  kTransformed = 11,
  kTerm = 13,
  kGenerated = 16,
};

struct Mistake {
  const char* name;
  int line;
  std::string_view text;
  const char* cause;
};

constexpr auto kMistakes = std::to_array<Mistake>({
    {"no_semicolon", kTerm, "mu ~ normal(0, 1)", "expected ';' at the end of the statement"},
    {"no_semicolon_after_declaration", kSize, "int N",
     "expected ';' at the end of the declaration"},
    {"open_bracket", kTerm, "mu ~ normal(0, exp(1);", "expected ')' to close the '(' of line 13"},
    {"open_comment", kTerm, "/* mu ~ normal(0, 1);", "never closed"},
    {"misspelt_block", 12, "} modle {", "expected a block, but found 'modle'"},
    {"blocks_out_of_order", 12, "} data {", "the block 'data' cannot come here"},
    {"type_of_c", kParameter, "double mu;", "'double' is no type"},
    {"vector_without_size", kParameter, "vector beta;", "a size after 'vector'"},
    {"bound_after_size", kParameter, "vector[2]<lower=0> beta;", "A declaration has this order"},
    {"misspelt_bound", kParameter, "real<min=0> sigma;", "expected lower, upper, offset or"},
    {"name_of_r", kDatum, "vector[N] x.obs;", "a name cannot have a dot"},
    {"reserved_word", kDatum, "vector[N] data;", "'data' is a reserved word"},
    {"assignment_as_condition", kTerm, "if (N = 1) mu ~ normal(0, 1);", "compares with =="},
    {"loop_of_c", kTerm, "for (int i = 0; i < N; i++) {}", "write for (n in 1:N)"},
    {"curly_quote", kTerm, "target += beta’ * beta;", "only plain ASCII"},
    {"misspelt_variable", kTerm, "mu ~ normal(0, sigam);", "did you mean 'sigma'?"},
    {"misspelt_distribution", kTerm, "mu ~ Normal(0, 1);", "did you mean 'normal'?"},
    {"misspelt_function", kTerm, "target += sqr(mu);", "there is no function 'sqr'; did you"},
    {"round_brackets_as_index", kTerm, "target += beta(1);", "'beta' cannot take the 1 argument"},
    {"density_after_tilde", kTerm, "mu ~ normal_lpdf(0, 1);", "its name has no _lpdf"},
    {"no_bar", kTerm, "target += normal_lpdf(mu, 0, 1);", "a bar must follow the first argument"},
    {"unused_density", kTerm, "normal_lpdf(mu | 0, 1);", "add it to the target"},
    {"too_few_arguments", kTerm, "mu ~ normal(0);", "normal_lpdf(reals, reals, reals)"},
    {"real_count", kTerm, "x ~ poisson(sigma);", "'poisson_lpmf' cannot take the 2 arguments"},
    {"vector_times_vector", kTerm, "target += x * x;", "entry by entry, it is .*"},
    {"arithmetic_on_array", kTerm, "target += mu * y;", "arrays have no arithmetic"},
    {"row_for_column", kTerm, "vector[2] v = [1, 2];", "cannot assign row_vector to 'v'"},
    {"real_into_int", kTransformedDatum, "int half = N / 2.0;", "cannot assign real to 'half'"},
    {"real_index", kTerm, "target += x[centre];", "an index must be an int"},
    {"too_many_indices", kTerm, "target += x[1, 2];", "too many indices"},
    {"int_parameter", kParameter, "int<lower=0> z;", "parameters cannot be int"},
    {"assigned_parameter", kTerm, "mu = 1;", "'mu' is declared in the parameters block"},
    {"assigned_datum", kTransformedDatum, "x[1] = 0;", "'x' is declared in the data block"},
    {"assigned_loop_variable", kTerm, "for (n in 1:N) n = 2;", "the variable of a loop"},
    {"value_in_data", kSize, "int N = 3;", "this belongs in transformed data"},
    {"declared_twice", kTerm, "real mu;", "'mu' is declared already, on line 9"},
    {"constrained_local", kTerm, "real<lower=0> s;", "a local variable cannot have a constraint"},
    {"tilde_outside_model", kTransformed, "mu ~ normal(0, 1);", "'~' belongs in the model block"},
    {"draw_in_model", kTerm, "target += normal_rng(0, 1);", "may only be called in transformed"},
    {"assigned_target", kTerm, "target = mu;", "can only be added to"},
    {"no_return", kFunction, "real f(real x) { if (x > 0) return 1; }", "without a return"},
    {"wrong_return", kFunction, "real f(vector x) { return x; }", "must be real, not vector"},
    {"sized_argument", kFunction, "real f(vector[3] x) { return 1; }", "have no sizes"},
    {"global_in_function", kFunction, "real f() { return centre; }", "sees only its arguments"},
    {"index_from_zero", kTerm, "for (n in 0:N) target += mu * x[n];",
     "the index 0 is out of range"},
    {"index_past_end", kTerm, "for (n in 1:20) target += mu * x[n];", "'x' has 1 to 3 here"},
    {"unequal_vectors", kTerm, "x ~ normal(beta, 1);", "the sizes must agree, but are 3 and 2"},
    {"unequal_assignment", kTransformed, "vector[2] v = x;",
     "left side has 2, and the right side 3"},
    {"unfit_product", kTerm, "target += x' * beta;", "cannot multiply 1 x 3 by 2 x 1"},
    {"negative_scale", kTerm, "mu ~ normal(0, x);", "must be positive, but entry [2]"},
    {"negative_size", kParameter, "real mu, sigma; vector[N - 5] beta;", "cannot be negative"},
    {"empty_interval", kParameter, "real<lower=1, upper=0> mu, sigma, beta;", "must be below"},
    {"division_by_zero", kTransformedDatum, "real centre = 1 / (N - 3);", "divided by 0"},
    {"missing_datum", kDatum, "vector[N] x, z;", "the data has no 'z'; it has: N, x, y"},
    {"datum_of_other_size", kDatum, "vector[4] x;", "with the size 4, but in the data it has 3"},
    {"datum_out_of_bounds", kDatum, "vector<lower=0>[N] x;", "x[2] must be at least 0, but is -1"},
    {"datum_no_int", kDatum, "array[N] int x;", "x[1] is declared as an int, but is 0.5"},
    {"datum_no_simplex", kDatum, "simplex[N] x;", "does not fit its type simplex[N]"},
    {"unassigned_with_bound", kTransformed, "real<lower=0> unset;", "but is nan"},
    {"random_size", kGenerated, "int k = 2; vector[k] v;", "must follow from the data"},
    {"missing_include", kTerm, "#include priors.stan", "there is no file priors.stan"},
    // These are sound in Stan, and are refused by name.
    {"complex", kParameter, "complex z;", "complex numbers are not supported"},
    {"unsupported_function", kTerm, "target += sum(fft(beta));", "'fft' is not supported"},
    {"varying_while", kTerm, "real r = mu; while (r < 1) r += 1;", "while loop whose end depends"},
    {"varying_range", kTerm, "for (n in 1:(mu > 0)) {}", "range that depends on a parameter"},
});

std::string program_with(int line, std::string_view text) {
  std::string program;
  for (int number = 1; number <= std::ssize(kSoundLines); ++number) {
    program += fmt::format("{}\n", number == line ? text : kSoundLines.at(number - 1));
  }
  return program;
}

detail::NamedArrays sound_data() {
  return {{"N", {{}, {3}}}, {"x", {{3}, {0.5, -1, 2}}}, {"y", {{3}, {0, 1, 1}}}};
}

TEST(StanMistakes, AreNotInTheProgramThatTheyAreMadeIn) {
  EXPECT_EQ(stan_error(program_with(0, ""), sound_data()), "");
}

class StanMistake : public ::testing::TestWithParam<Mistake> {};
INSTANTIATE_TEST_SUITE_P(, StanMistake, ::testing::ValuesIn(kMistakes),
                         [](const auto& test) { return test.param.name; });

TEST_P(StanMistake, HasItsLineAndItsCause) {
  const auto& [name, line, text, cause] = GetParam();
  const std::string message = stan_error(program_with(line, text), sound_data());
  EXPECT_THAT(message, StartsWith(fmt::format("test.stan:{}:", line)));
  EXPECT_THAT(message, HasSubstr(cause));
  EXPECT_THAT(message, HasSubstr(fmt::format("{} | {}\n", line, text)));
}

TEST(StanMistakes, AreUnderlinedByCharacters) {
  EXPECT_EQ(stan_error("parameters { real mu; }\nmodel {\n\t/* µ */ mu ~ normal(0, tau);\n}"),
            "test.stan:3:25: the variable 'tau' is not declared here\n"
            "    3 |  /* µ */ mu ~ normal(0, tau);\n"
            "      |                         ^~~");
}

TEST(StanMistakes, InAFunctionNameItsCallers) {
  EXPECT_THAT(stan_error("functions { real third(vector v) {\n return v[3]; } }\n"
                         "parameters { vector[2] v; }\nmodel { target += third(v); }"),
              ::testing::AllOf(StartsWith("test.stan:2:"), HasSubstr("called from test.stan:4")));
}

std::string repeated_text(std::string_view text, int count) {
  std::string whole;
  for (int i = 0; i < count; ++i) {
    whole += text;
  }
  return whole;
}

std::string with_term(const std::string& term, const std::string& functions = "") {
  return fmt::format("functions {{ {} }} parameters {{ real x; }} model {{ target += {}; }}",
                     functions, term);
}

TEST(StanLimits, LieAboveWhatPeopleWrite) {
  EXPECT_EQ(stan_error(with_term(repeated_text("(", 200) + "x" + repeated_text(")", 200))), "");
  EXPECT_EQ(stan_error(with_term("x" + repeated_text(" + x", 1900))), "");
  EXPECT_EQ(stan_error(with_term("x * f(700)", "real f(int n) { return n ? f(n - 1) : 1; }")), "");
}

TEST(StanLimits, AreNamedWhereTheyAreMet) {
  EXPECT_THAT(stan_error(with_term(repeated_text("(", 100000))), HasSubstr("at most 256 deep"));
  EXPECT_THAT(stan_error("model " + repeated_text("{", 100000)), HasSubstr("at most 256 deep"));
  EXPECT_THAT(stan_error(with_term("x" + repeated_text(" + x", 100000))),
              HasSubstr("at most 2000 operations"));
  EXPECT_THAT(stan_error(with_term("f(1)", "real f(int n) { return f(n + 1); }")),
              HasSubstr("call itself without end"));
  EXPECT_THAT(stan_error(with_term("f(x)", "real f(real x) { return x > 0 ? f(x - 1) : 0; }")),
              HasSubstr("depth depends on a parameter"));
  EXPECT_THAT(stan_error(with_term("f(x)", "real f(real x) { while (1) if (x > 0) return x; }")),
              HasSubstr("while loop whose end depends"));
  // NOLINTNEXTLINE(bugprone-string-constructor): the length is meant
  EXPECT_THAT(stan_error(std::string(16'000'001, ' ')), HasSubstr("at most 16000000 bytes"));
  EXPECT_THAT(stan_error(std::string{'"', '\0', '"'}), HasSubstr("^~~"));
  EXPECT_THAT(stan_error("transformed data { matrix[100000, 100000] m; }"),
              HasSubstr("an array has from 0 to"));
}

TEST(StanLimits, LetTheCallerEndALoopThatDoesNot) {
  const auto give_up = [] { throw Cancelled("enough"); };
  EXPECT_THROW(stan_target("transformed data { while (1) {} }", {}, {.heed = give_up}), Cancelled);
}

}  // namespace
}  // namespace mchmc::testing
