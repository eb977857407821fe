#include <fmt/format.h>

#include "host/files/table.hpp"
#include "tests/files/reading.hpp"

namespace mchmc::detail {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

NamedArrays columns_of(std::string_view contents) {
  return testing::read_contents(read_named_columns, contents);
}

NumberTable table_of(std::string_view contents) {
  return testing::read_contents(read_number_table, contents);
}

/// In each form the column y holds 1.5, 2, 7 and 4, and draws no remark.
void expect_clean_y(const std::vector<std::string>& forms) {
  for (const std::string& form : forms) {
    SCOPED_TRACE(form);
    NumberArray y;
    EXPECT_NO_THROW(y = columns_of(form).at("y"));
    EXPECT_EQ(y.fault, "");
    EXPECT_THAT(y.values, ElementsAre(1.5, 2, 7, 4));
    EXPECT_THAT(y.remarks.notes, IsEmpty());
    EXPECT_THAT(y.remarks.doubts, IsEmpty());
  }
}

TEST(Columns, ThatAreNotReadMayHoldAnything) {
  expect_clean_y(
      {"y,note\n1.5,\n2,\n7,odd\n4,\n", "y,note\n1.5,odd\n2,\n7,\n4,\n",
       "y,note\n1.5,\n2,\n7,\n4,\n", "y,note\n1.5\n2\n7,odd\n4\n",
       "x,y,note\n1,1.5\n2,2\n3,7\n4,4\n", "x,y,a,b\n1,1.5,,\n2,2,3\n3,7\n4,4,,odd\n",
       "x,y,z\n1,1.5,3\n2,2\n3,7,1\n4,4,8\n", "name,y,note\nAnn,1.5,first\nBo,2,\nCy,7,\nDi,4,\n",
       "name,y,\nAnn,1.5,a\nBo,2,b\nCy,7,c\nDi,4,d\n", "x,y,\n1,1.5,\n2,2,check\n3,7,\n4,4,\n",
       "x,y,note\n1,1.5,a\n2,2,wet, cold\n3,7,b\n4,4,c\n", "x y note\n1 1.5\n2 2 odd\n3 7\n4 4\n",
       "x;y\n0,5;1.5\n1.5;2\n2,25;7\nNA;4\n", "x,y\n\"1,234\",1.5\n5%,2\n#N/A,7\n2020-01-01,4\n",
       "x,x,y\n1,2,1.5\n1,2,2\n1,2,7\n1,2,4\n", "kind,y\ntotal,1.5\npart,2\npart,7\ntotal,4\n"});
}

TEST(Columns, ThatAreReadNameTheirFault) {
  const std::vector<testing::Rejection> faults = {
      {"x,y\n1,2\n3\n4,5\n", "line 3, column 2: the row has 1 cell"},
      {"x,y\n1,\n3,\n4,5\n", "line 2, column 2: the cell is empty"},
      {"x;y\n1;1,5\n2;2.5\n", "one decimal mark"},
      {"x;y\n0,5;1.234\n1,5;12.500\n", "one decimal mark"},
      {"y,x\n-,kg\n1,2\n3,4\n", "a row of units"},
      {"y,y\n1,2\n", "two columns are named"},
      {"x,y\n1,a\n2,wet, cold\n3,b\n", "line 3, column 3: the row has 3 cells"},
      {"y\n2020-01-01\n", "dates"}};
  for (const auto& [contents, message] : faults) {
    EXPECT_THAT(columns_of(contents).at("y").fault, HasSubstr(message)) << contents;
  }
}

TEST(Columns, ThatMayHaveShiftedSpoilTheFile) {
  testing::expect_rejections(read_named_columns,
                             {{"x,y,note\n1,2,a\n1,5,2,b\n3,4,c\n", "line 3, column 4"},
                              {"x,y,\n1,2,\n1,5,2,\n3,4,\n", "line 3, column 3"},
                              {"x y z\n1 2 3\n4 6\n7 8 9\n", "line 3, column 3"}});
}

TEST(Header, IsFoundInAnyForm) {
  expect_clean_y({"x,y\nX,1.5\nZ,2\nX,7\nX,4\n", "y,ill\n1.5,ill\n2,well\n7,ill\n4,ill\n",
                  "Na,y\n1,1.5\n2,2\n3,7\n4,4\n", "y,7\n1.5,1\n2,2\n7,3\n4,4\n",
                  "#,y\n1,1.5\n2,2\n3,7\n4,4\n", "# y\n1 1.5\n2 2\n3 7\n4 4\n",
                  "#,name,city,y\n1,Ann,Rome,1.5\n2,Bo,Oslo,2\n3,Cy,Bern,7\n4,Di,Riga,4\n",
                  "# made today by me\n# x y\n1 1.5\n2 2\n3 7\n4 4\n",
                  "#x,y\n1,1.5\n2,2\n3,7\n4,4\n", "# x y\n1,1.5\n2,2\n3,7\n4,4\n",
                  "# y\n1.5\n2\n7\n4\n", "# a b\nx y\n1 1.5\n2 2\n3 7\n4 4\n"});
  for (const std::string name : {"\"body mass\"", "body mass"}) {
    EXPECT_THAT(columns_of(name + "\n0,5\n2,25\n").at("body mass").values, ElementsAre(0.5, 2.25));
  }
  EXPECT_THAT(columns_of("name,soil\nAnn,peat\nBo,clay\nCy,sand\nDi,clay\n").at("soil").values,
              ElementsAre(1, 0, 2, 0));
  for (const std::string title : {"My survey\n", "Survey, of 2020, part b\n"}) {
    EXPECT_THAT(columns_of(title + "2019,v\n9,1\n5,0\n").at("2019").values, ElementsAre(9, 5));
  }
  testing::expect_rejections(read_named_columns, {{"1,yes\n2,no\n3,no\n", "needs a header"},
                                                  {"{\"y\": [1, 2]}", "holds JSON"},
                                                  {"# from R\n\"y\" <-\nc(1, 2)\n", "R's dump"}});
}

TEST(Words, AreNumberedByTheAlphabetWhateverTheirCase) {
  const auto coded = [](const std::string& cells) {
    return columns_of(fmt::format("g\n{}\n", cells)).at("g");
  };
  const NumberArray soils = coded("sand\nLoam\nclay\nloam\nnone");
  EXPECT_THAT(soils.words, ElementsAre("clay", "Loam", "none", "sand"));
  EXPECT_THAT(soils.values, ElementsAre(3, 1, 0, 1, 2));
  EXPECT_THAT(soils.fault, AllOf(HasSubstr("line 4"), HasSubstr("m.indices()")));
  EXPECT_THAT(coded("aa\nAA\nAa").words, ElementsAre("AA", "Aa", "aa"));
  EXPECT_THAT(coded("2nd\n1st\n3rd").values, ElementsAre(1, 0, 2));

  const NumberArray with_gap = coded("a\nb\nc\nNA");
  EXPECT_THAT(with_gap.words, IsEmpty());
  EXPECT_THAT(with_gap.fault, HasSubstr("line 5, column 1: \"NA\" is a missing"));
}

TEST(Remarks, NameAllThatATableLeavesOutOrCodes) {
  const Remarks remarks =
      table_of("Survey\n,day,x,ill\n0,2020-01-01,1.5,no\n1,2020-01-02,2,Yes\n").remarks;
  EXPECT_THAT(remarks.notes, ::testing::UnorderedElementsAre(
                                 HasSubstr("line 1: the line is skipped as a title"),
                                 HasSubstr("left out as an index"),
                                 HasSubstr("column 2 holds dates"), HasSubstr("no = 0, Yes = 1")));
  EXPECT_THAT(table_of("l,yes\n2,no\n3,yes\n").remarks.notes,
              ::testing::Contains(HasSubstr("line 1: the line is taken as the header")));
  EXPECT_THAT(remarks.codings.at("ill"), ElementsAre("no", "Yes"));
  EXPECT_THAT(table_of("1,b\n2,a\n3,b\n").remarks.codings.at("column 2"), ElementsAre("a", "b"));
}

TEST(Comments, AreDoubtedOnlyIfTheyLookLikeRows) {
  for (const char* contents :
       {"id,y\n7,1\n#8,2\n9,5\n", "id,y\nA,1\n#B,2\nC,5\n", "x y\n7 1\n# 8 2\n9 5\n",
        "y\n1\n#2\n5\n", "id,y\n7,1\n#,2\n9,5\n", "colour\nred\n#ff0000\nblue\n"}) {
    EXPECT_THAT(table_of(contents).remarks.doubts,
                ElementsAre(AllOf(HasSubstr("line 3"), HasSubstr("quotes"))))
        << contents;
  }
  for (const char* contents : {"x,y\n7,1\n# checked, twice\n9,5\n", "x y\n7 1\n# seed 42\n9 5\n",
                               "# 1,2\nx,y\n7,1\n9,5\n", "x,y\n#cm,kg\n7,1\n#\n# 2020\n9,5\n"}) {
    EXPECT_THAT(table_of(contents).remarks.doubts, IsEmpty()) << contents;
  }
  EXPECT_THAT(columns_of("id,y\n\"#7\",1\n8,2\n").at("y").values, ElementsAre(1, 2));
}

TEST(Columns, MutationsGiveFullColumnsOrAnError) {
  for (const char* valid :
       {"id,g,y,note\n#1,a,1.5,\n2,b,2,x\n3,c,4,\nAll,,6,\n", "# x y\n1 2\n3 4\n4 6\n"}) {
    testing::expect_mutations_handled(read_named_columns, valid, [](const NamedArrays& arrays) {
      for (const auto& [name, array] : arrays) {
        if (array.fault.empty() || !array.words.empty()) {
          EXPECT_THAT(array.shape, ElementsAre(array.values.size()));
        }
      }
    });
  }
}

}  // namespace
}  // namespace mchmc::detail
