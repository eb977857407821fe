#include "host/files/json.hpp"

#include <cmath>
#include <functional>
#include <nlohmann/json.hpp>
#include <numeric>

#include "tests/files/reading.hpp"

namespace mchmc::detail {
namespace {

using ::testing::ElementsAre;
using testing::expect_rejections;
using testing::read_contents;

TEST(Json, KeepsTheOrderOfKeysInAnyEncoding) {
  EXPECT_EQ(read_contents(read_json, "{\"b\": \"\xE9\",\r\n\"a\": {\"b\": 1}}").dump(),
            R"({"b":"é","a":{"b":1}})");
}

TEST(Json, ExplainsSyntaxErrors) {
  expect_rejections(read_json,
                    {{"{\n\"é\": 1,\n}", "line 2, column 7: JSON allows no comma"},
                     {"{'a': 1}", "line 1, column 2: JSON needs plain double quotes"},
                     {"{\n// note\n}", "line 2, column 1: JSON has no comments"},
                     {R"({"a": True})", R"(column 7: "True" is not a JSON number)"},
                     {R"({target: 1})", R"(column 2: "target" is not)"},
                     {R"({"a": 1 "b": 2})", "unexpected string; expected '}'"},
                     {"{\"a\": \"b\n}", "line 1, column 9: a quote is not closed"},
                     {R"({"a": "C:\data"})", "backslash"},
                     {"{\"a\": [1\n", "line 1, column 9: the file ends too soon"},
                     {"{} {}", "expected end of input"},
                     {"{\"a\": 1,\n \"a\": 2}", "line 2, column 2: the key \"a\" is repeated"}});
}

TEST(Json, LimitsNestingAndKeys) {
  EXPECT_TRUE(read_contents(read_json, std::string(64, '[') + std::string(64, ']')).is_array());
  std::string many_keys = "{";
  for (int key = 0; key <= 10000; ++key) {
    many_keys += '"' + std::to_string(key) + "\":0,";
  }
  expect_rejections(read_json, {{std::string(100000, '['), "column 65: lists and objects are"},
                                {many_keys, "more than 10000 keys"}});
}

TEST(NamedArrays, ReadsScalarsAndRectangles) {
  const NamedArrays arrays =
      read_contents(read_named_arrays, R"({"N": 2, "x": [[1, 2, 3], [4, 5, 6e-1]], "none": []})");
  EXPECT_THAT(arrays.at("N").shape, ElementsAre());
  EXPECT_THAT(arrays.at("N").values, ElementsAre(2));
  EXPECT_THAT(arrays.at("x").shape, ElementsAre(2, 3));
  EXPECT_THAT(arrays.at("x").values, ElementsAre(1, 2, 3, 4, 5, 0.6));
  EXPECT_THAT(arrays.at("none").shape, ElementsAre(0));
}

TEST(NamedArrays, KeepsTheFaultOfAnEntryToItself) {
  const std::vector<testing::Rejection> faults = {
      {"[[1, 2], [3]]", R"("x[1]" is a list of 1, but)"},
      {"[[1], 3]", R"("x[1]" is 3, but)"},
      {"[1, [3]]", R"("x[1]" is a list of 1, not)"},
      {"[[1, null]]", R"("x[0][1]" is null)"},
      {"true", R"("x" is true)"},
      {R"({"a": NaN})", R"("x" is an object)"},
      {R"("a \" NaN")", R"("x" is the text "a " NaN")"},
      {R"([1, "NA"])", R"("x[1]" is the text "NA")"},
      {R"(["1", "2"])", R"("x[0]" is the text "1")"},
      {R"(["a", 2])", R"("x[1]" is 2, not a word)"},
      {"1e999", R"("1e999", not a number)"}};
  for (const auto& [value, message] : faults) {
    const NamedArrays arrays = read_contents(read_named_arrays, R"({"y": 1, "x": )" + value + "}");
    EXPECT_THAT(arrays.at("x").fault, ::testing::HasSubstr(message));
    EXPECT_THAT(arrays.at("y").values, ElementsAre(1));
  }
  expect_rejections(read_named_arrays, {{"[1]", "must be an object"},
                                        {R"({"x": [NaN, oops]})", R"(column 13: "oops")"}});
}

TEST(NamedArrays, ReadsStansSpellingsOfInfinityAndNaN) {
  const NamedArrays arrays = read_contents(read_named_arrays, R"({
      "up": ["Inf", Inf, "+Inf", +Inf, "Infinity", Infinity, "inf", INF],
      "down": ["-Inf", -Inf, "-Infinity", -Infinity, -inf], "none": ["NaN", NaN, "nan", nan]})");
  EXPECT_EQ(arrays.at("up").values, std::vector(8, HUGE_VAL));
  EXPECT_EQ(arrays.at("down").values, std::vector(5, -HUGE_VAL));
  EXPECT_THAT(arrays.at("none").values,
              ::testing::AllOf(::testing::SizeIs(4), ::testing::Each(::testing::IsNan())));
}

TEST(NamedArrays, ReadsAListOfWords) {
  const NumberArray array = read_contents(read_named_arrays, R"({"g": ["b", "c", "a"]})").at("g");
  EXPECT_THAT(array.words, ElementsAre("a", "b", "c"));
  EXPECT_THAT(array.values, ElementsAre(1, 2, 0));
}

TEST(NamedArrays, MutationsGiveFullArraysOrAnError) {
  const auto check = [](const NamedArrays& arrays) {
    for (const auto& [name, array] : arrays) {
      if (!array.fault.empty()) {
        continue;
      }
      EXPECT_EQ(std::accumulate(array.shape.begin(), array.shape.end(), 1, std::multiplies<>()),
                static_cast<int>(array.values.size()));
    }
  };
  testing::expect_mutations_handled(read_named_arrays,
                                    R"({"N": 2, "x": [[1.5, -2], [3e2, 4]], "y": []})", check);
}

}  // namespace
}  // namespace mchmc::detail
