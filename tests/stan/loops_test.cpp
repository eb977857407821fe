// A loop gives the same whether it is run by rows or round by round, and costs what vectors do.

#include "tests/stan/stan_models.hpp"

namespace mchmc::testing {
namespace {

/// Writes a loop whose statements read and write the same few variables, so that the order of its
/// rounds matters in some programs and not in others.
class RandomLoop {
 public:
  explicit RandomLoop(unsigned seed) : engine_(seed) {}

  std::string program() {
    return fmt::format(R"(
      functions {{
        real bent(real x, int k) {{
          real y = x;
          if (k % 3 == 0) return sin(x);
          for (i in 1:(k % 4)) y = y * 0.5 + i;
          return y;
        }}
      }}
      transformed data {{
        array[12] int g = {{3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8}};
        vector[12] d = linspaced_vector(12, -1, 1);
        matrix[12, 12] x = d * cos(d)';
      }}
      parameters {{ vector[12] p; }}
      model {{
        vector[12] a = p * 0.5;
        vector[12] b = d;
        matrix[12, 12] m = x;
        real s = p[1];
        real t = 0;
        for (n in 1:12) {{ real u = p[n]; vector[3] l = p[1:3]; {} }}
        target += sin(a' * d) + b' * p + cos(s) + t * p[2] + d' * m * p;
      }})",
                       statements(2, false));
  }

 private:
  std::string any_of(const std::vector<std::string>& choices) {
    return choices[engine_() % choices.size()];
  }

  std::string index(bool is_inner) {
    return any_of({"n", "n", "n", "n", "g[n]", "13 - n", "2", is_inner ? "k" : "n"});
  }

  std::string place(bool is_inner) {
    const std::string first = index(is_inner);
    const std::string second = index(is_inner);
    return any_of({"a[" + first + "]", "b[" + first + "]", "m[n, " + second + "]",
                   "m[" + first + "][" + second + "]", "s", "t", "u",
                   "l[1 + (" + first + ") % 3]"});
  }

  std::string value(int depth, bool is_inner) {
    const std::string at = index(is_inner);
    if (depth == 0) {
      return any_of({place(is_inner), "p[" + at + "]", "p[" + at + "]", "d[" + at + "]", "0.7",
                     "x[n] * p", "log_sum_exp(l)", "dot_product(p, x[:, " + at + "])"});
    }
    const std::string a = value(depth - 1, is_inner);
    const std::string b = value(0, is_inner);
    return any_of({fmt::format("tanh({} * {})", a, b), fmt::format("0.5 * ({} - {})", a, b),
                   fmt::format("bent({}, {})", a, at), fmt::format("(d[n] > 0 ? {} : {})", a, b)});
  }

  std::string statements(int depth, bool is_inner) {
    std::string text;
    for (unsigned count = 1 + engine_() % 2; count > 0; --count) {
      const unsigned kind = engine_() % (depth > 0 ? 7 : 5);
      const std::string target = place(is_inner);
      const std::string source = value(static_cast<int>(engine_() % 3), is_inner);
      if (kind < 2) {
        text += fmt::format("{} {} {};", target, any_of({"=", "=", "+=", "-=", "*="}), source);
      } else if (kind == 2) {
        text += fmt::format("{0} = {0} + {1} - 1;", target, source);
      } else if (kind < 5) {
        text += fmt::format("{}d[n] ~ normal({}, 2);", kind == 3 ? "" : "if (g[n] == 5) continue;",
                            source);
      } else if (kind == 5 || is_inner) {
        const std::string if_true = statements(depth - 1, is_inner);
        text += fmt::format("if (g[n] > 3 && n != 5) {{ {} }} else {{ {} }}", if_true,
                            statements(depth - 1, is_inner));
      } else {
        const std::string range = any_of({"1:3", "1:12", "n:12", "2:g[n]"});
        text += fmt::format("for (k in {}) {{ {} }}", range, statements(depth - 1, true));
      }
    }
    return text;
  }

  std::mt19937 engine_;
};

TEST(StanLoops, AreTheSameByRowsAndByRounds) {
  constexpr int kPrograms = 400;
  int by_rows = 0;
  for (unsigned seed = 0; seed < kPrograms; ++seed) {
    const std::string program = RandomLoop(seed).program();
    SCOPED_TRACE(program);
    std::array<std::string, 2> traces;
    const auto target = [&](bool is_by_rows) {
      const auto keep_trace = [&](std::string_view pass, const std::string& text) {
        traces.at(is_by_rows ? 1 : 0) += pass == "trace" ? text : "";
      };
      return stan_target(program, {},
                         {.runs_loops_by_rows = is_by_rows, .compiler = {.listener = keep_trace}});
    };
    expect_same(whole_evaluation(target(true)), whole_evaluation(target(false)));
    by_rows += traces[0] != traces[1] ? 1 : 0;
  }
  EXPECT_GT(by_rows, kPrograms / 4);
  EXPECT_LT(by_rows, kPrograms);
}

struct LoopsOfProgram {
  std::string trace;
  std::string loops;
  detail::Target target;
};

LoopsOfProgram loops_of(const std::string& body, int rows) {
  LoopsOfProgram found;
  const auto listener = [&](std::string_view pass, const std::string& text) {
    if (pass == "trace" && found.trace.empty()) {
      found.trace = text;
    } else if (pass == "reuse_buffers" && found.loops.empty()) {
      found.loops = text;
    }
  };
  const std::string program = fmt::format(R"(
    transformed data {{
      int N = {};
      vector[N] x = sin(linspaced_vector(N, 1, N));
      array[N] int group;
      for (n in 1:N) group[n] = 1 + n * n % 7;
    }}
    parameters {{ vector[7] a; real b; }}
    model {{ {} }})",
                                          rows, body);
  found.target = stan_target(program, {}, {.compiler = {.listener = listener}});
  return found;
}

TEST(StanLoops, LeaveTheLoopsOfTheSameModelOnVectors) {
  const std::string of_vectors = loops_of("x ~ cauchy(a[group] + b * x, 2);", 1000).loops;
  for (const char* body : {"for (n in 1:N) x[n] ~ cauchy(a[group[n]] + b * x[n], 2);",
                           "vector[N] mu; for (n in 1:N) mu[n] = a[group[n]] + b * x[n];"
                           "x ~ cauchy(mu, 2);",
                           "vector[N] mu = a[group]; for (n in 1:N) mu[n] += b * x[n];"
                           "target += cauchy_lpdf(x | mu, 2);"}) {
    EXPECT_EQ(loops_of(body, 1000).loops, of_vectors) << body;
  }
}

TEST(StanLoops, HaveAGraphThatDoesNotGrowWithTheirRows) {
  const std::string body =
      "for (n in 1:N) { real mu = b; if (x[n] > 0) mu += a[group[n]]; x[n] ~ cauchy(mu, 1); }";
  EXPECT_EQ(std::ranges::count(loops_of(body, 40000).trace, '\n'),
            std::ranges::count(loops_of(body, 100).trace, '\n'));
}

TEST(StanLoops, PutBackWhatTheyWroteBeforeTheyMetARecursion) {
  const std::string program = R"(
    parameters { vector[1000] p; }
    model {
      vector[1000] v = p;
      v[1] = 2;
      for (n in 1:10) { v[500 + n] *= 3; v[n + 1] += v[n]; }
      target += sin(v);
    })";
  expect_same(whole_evaluation(stan_target(program)),
              whole_evaluation(stan_target(program, {}, {.runs_loops_by_rows = false})));
}

TEST(StanLoops, MayAssignTuples) {
  const std::string program = R"(
    parameters { vector[20] p; }
    model {
      tuple(real, vector[20]) t = (1, p);
      array[20] tuple(real, int) pairs;
      for (n in 1:20) t.2[n] *= n;
      for (n in 1:20) pairs[n] = (p[n], n);
      for (n in 1:20) t = (t.1 + pairs[n].1, t.2);
      target += sin(t.1) + sum(sin(t.2));
    })";
  expect_same(whole_evaluation(stan_target(program)),
              whole_evaluation(stan_target(program, {}, {.runs_loops_by_rows = false})));
}

TEST(StanLoops, ThatCarryAValueBecomeScans) {
  const LoopsOfProgram found = loops_of(
      "vector[N] level; level[1] = a[1];"
      "for (n in 2:N) level[n] = tanh(b * level[n - 1] + x[n]);"
      "x ~ normal(level, 1); a ~ normal(0, 1);",
      2000);
  EXPECT_THAT(found.loops, ::testing::HasSubstr("scan 19"));
  EXPECT_LT(std::ranges::count(found.loops, '\n'), 200);
}

}  // namespace
}  // namespace mchmc::testing
