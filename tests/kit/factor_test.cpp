// Factors, and variables that are reported by their words.

#include <gmock/gmock.h>

#include <mchmc/mchmc.hpp>
#include "host/job/selection.hpp"
#include "tests/kit/models.hpp"
#include "tests/support/program.hpp"

namespace mchmc::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

const std::optional<detail::NamedArrays> kColumnsOfLevels =
    detail::NamedArrays{{"soil", {{4}, {2, 0, 1, 0}, "a third word", {"clay", "loam", "sand"}}},
                        {"subsoil", {{2}, {1, 0}, "", {"loam", "sand"}}},
                        {"year", {{4}, {2000, 999, -0.5, 999}}},
                        {"gap", {{2}, {1, NAN}}},
                        {"grid", {{1, 2}, {1, 2}}}};

TEST(Factor, NumbersWordsAndNumbersInTheirOrder) {
  detail::ModelRecord record{kColumnsOfLevels};
  const Model m(record);
  const Model::Factor soil = m.factor("soil");
  EXPECT_EQ(soil.levels(), 3);
  EXPECT_THAT(std::vector(soil.begin(), soil.end()), ElementsAre(2, 0, 1, 0));
  const Model::Factor year = m.factor("year");
  EXPECT_THAT(year.words(), ElementsAre("-0.5", "999", "2000"));
  EXPECT_THAT(std::vector(year.begin(), year.end()), ElementsAre(2, 1, 0, 1));
  const Integers subsoil = m.indices("subsoil", soil);
  EXPECT_THAT(std::vector(subsoil.begin(), subsoil.end()), ElementsAre(2, 1));
}

TEST(Factor, NamesEntriesRowsAndTheCoordinatesThatBelongToThem) {
  const detail::Target target = traced(
      [](Model& m) {
        const Model::Factor soil = m.factor("subsoil");
        m += m.report("twice", 2 * m.vector("a", soil, lower(0)), soil)[soil];
        m.matrix("p", soil, 2, simplex());
        m.vector("z", soil, sum_to_zero_vector());
      },
      kColumnsOfLevels);
  EXPECT_THAT(target.definition.names.all(),
              ElementsAre("a[loam]", "a[sand]", "twice[loam]", "twice[sand]", "p[loam,0]",
                          "p[loam,1]", "p[sand,0]", "p[sand,1]", "z[loam]", "z[sand]"));
  EXPECT_THAT(target.definition.coordinates.all(),
              ElementsAre("a[loam]", "a[sand]", "p[loam,0]", "p[sand,0]", "z[0]"));
}

TEST(Factor, NamesItsMistakes) {
  const std::vector<std::pair<ModelFunction, const char*>> mistakes = {
      {[](Model& m) { m.factor("gap"); }, "gap[1] is NaN"},
      {[](Model& m) { m.factor("grid"); }, "must be a vector"},
      {[](Model& m) { m.indices("soil", m.factor("subsoil")); },
       "'soil' has 'clay', which is no level of 'subsoil'"},
      {[](Model& m) { m.indices("subsoil", m.factor("soil").levels()); }, "not all 3 levels"},
      {[](Model& m) { m.report("r", m.data("year"), m.factor("soil")); },
       "'r' is a vector of 4, and so cannot be reported by 3 words"},
      {[](Model& m) { m.report("r", 1, m.factor("soil")); }, "'r' is a scalar"},
  };
  for (const auto& mistake : mistakes) {
    EXPECT_THAT([&] { traced(mistake.first, kColumnsOfLevels); },
                ThrowsMessage<InputError>(HasSubstr(mistake.second)));
  }
}

TEST(Factor, EntriesAreSelectedByAwkwardWords) {
  const auto names =
      detail::EntryNames::of({{.name = "a", .shape = {3}, .words = {"La Salle", "LaSalle", "x, y"}},
                              {.name = "B", .shape = {2, 2}, .words = {"(0,5]", "[5,9)"}},
                              {"mu"}});
  const auto selected = [&](const std::string& list) {
    return detail::select_values(detail::split_names(list), names, "the list");
  };
  EXPECT_THAT(selected("a[La Salle]"), ElementsAre(0));
  EXPECT_THAT(selected("mu, a[LaSalle], a[x,y]"), ElementsAre(1, 2, 7));
  EXPECT_THAT(selected("B[(0,5], 1],B[[5,9),0],mu"), ElementsAre(4, 5, 7));
  EXPECT_THAT(selected("B"), ElementsAre(3, 4, 5, 6));
  EXPECT_THAT([&] { selected("a[Salle],mu"); },
              ThrowsMessage<InputError>(HasSubstr("names 'a[Salle]'")));
}

TEST(Factor, AwkwardWordsLastThroughARunsFolder) {
  const ScratchFolder folder;
  folder.write("data.csv", R"csv(site,y
"St. Louis, ""East""",30
"(0,5]",10
a|b [c],20
)csv");
  folder.write("model.hpp", R"(#include <mchmc/model.hpp>
void model(mchmc::Model& m) {
  const auto site = m.factor("site");
  m += normal_lpdf(m.data("y"), m.vector("a", site)[site], 0.1);
})");
  folder.write("start.csv", R"csv("a[St. Louis, ""East""]","a[(0,5]]",a[a|b [c]]
30,10,20
)csv");
  const std::string east = R"(a[St. Louis, "East"])";
  const auto output_of = [&](const std::string& arguments) {
    const Exit exit = shell(folder, "mchmc " + arguments);
    EXPECT_EQ(exit.status, 0) << exit.err;
    EXPECT_THAT(exit.err, ::testing::Not(HasSubstr("by position")));
    return exit.out;
  };
  const std::string run = "run model.hpp --data data.csv ";
  EXPECT_THAT(output_of(run + "--init start.csv --out one --draws 2 --draws-format csv --keep '" +
                        east + ",a[(0,5]]'"),
              HasSubstr(east));
  output_of("resume one --steps 20");
  EXPECT_THAT(contents_of(folder / "one/draws.csv"),
              HasSubstr(R"(,"a[(0,5]]","a[St. Louis, ""East""]")"));
  const Summary summary = load_summary(folder / "one");
  EXPECT_THAT(summary.variables.at(0).words,
              ElementsAre("(0,5]", "a|b [c]", R"(St. Louis, "East")"));
  EXPECT_THAT(summary.drawn_parameters, ElementsAre("a[(0,5]]", east));
  EXPECT_NEAR(summary.parameters.at(2).mean, 30, 5 * summary.parameters.at(2).mcse_mean);
  const std::string table =
      output_of("summary one --quantiles 0.25 --format markdown --only 'a[a|b [c]]'");
  EXPECT_THAT(table, ::testing::AllOf(HasSubstr("\\|b"), ::testing::Not(HasSubstr("Louis"))));

  EXPECT_THAT(output_of(run + "--init one"), HasSubstr(east));
  std::filesystem::remove(folder / "one/last-values.json");
  EXPECT_THAT(output_of(run + "--init one"), HasSubstr(east));
}

}  // namespace
}  // namespace mchmc::testing
