#include "host/files/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "tests/files/reading.hpp"

namespace mchmc::detail {
namespace {

using ::testing::ElementsAre;

NumberTable read(std::string_view contents) {
  return testing::read_contents(read_number_table, contents);
}

void expect_table(const std::vector<std::string>& forms, int columns,
                  const std::vector<double>& values) {
  for (const std::string& form : forms) {
    SCOPED_TRACE(form);
    NumberTable table;
    EXPECT_NO_THROW(table = read(form));
    EXPECT_EQ(table.columns, columns);
    EXPECT_EQ(table.rows * columns, static_cast<int>(values.size()));
    EXPECT_EQ(table.values, values);
  }
}

void expect_clean_table(const std::vector<std::string>& forms) {
  expect_table(forms, 3, {1.5, -2, 3, 4, 5.25, 6});
}

void expect_rejections(const std::vector<testing::Rejection>& rejections) {
  testing::expect_rejections(read_number_table, rejections);
}

TEST(Table, Delimiters) {
  expect_clean_table({"1.5,-2,3\n4,5.25,6\n", "1.5;-2;3\n4;5.25;6", "1.5\t-2\t3\n4\t5.25\t6\n",
                      "  1.5    -2  3 \n    4  5.25  6 \n", "1.5, -2,\t3\n4 , 5.25,\t6\n",
                      "1.5 -2\t3\n4 5.25\t6\n", "1.5,-2,3,\n4,5.25,6,,\n",
                      "sep=;\n1.5;-2;3\n4;5.25;6\n", "\"sep=|\"\n1.5|-2|3\n4|5.25|6\n"});
}

TEST(Table, SpellingsOfNumbers) {
  expect_clean_table({"1,5;-2;3\n4;5,25;6\n", "1,5\t-2\t3\n4\t5,25\t6\n", "1,5 -2 3\n4 5,25 6\n",
                      "\"1,5\",-2,3\n4,\"5,25\",6\n", "+1.5,−2,3.\n\"4\",.525E1,6\u00A0\n"});
  expect_table({"1,500;2,250\n"}, 2, {1.5, 2.25});
}

TEST(Table, DecimalCommasInOneColumn) {
  expect_table({"return\n-0,5\n2\n1,25\n", "Daily returns\nreturn\n-0,5\n2\n1,25\n",
                "sep=;\n-0,5\n2\n1,25\n", "\"-0,5\"\n2\n\"1,25\"\n", "-0,5;\n2;\n1,25;\n"},
               1, {-0.5, 2, 1.25});
  expect_table({"x\n1,2\n3,4\n"}, 1, {1.2, 3.4});
  expect_table({"1,2\n3,4\n", "x,y\n1,2\n3,4\n", "Two columns\n1,2\n3,4\n"}, 2, {1, 2, 3, 4});
}

TEST(Table, HeadersTitlesCommentsAndEmptyRows) {
  for (const std::string top :
       {"a,b,c\n", "a,b,c,\n", "Survey\n", "Survey, March 2020\n\na,b,c\n", "Survey,,\n,,\na,b,c\n",
        "2020 survey; part 2\nsite,4\na,b,c\n", "\"Big\" survey\na,b,c\n", "# a 5\" note\n\n",
        "id,2019,2020\n", "a,b,7\n", "a,5%,95%\n", "a,NA,b\n"}) {
    expect_clean_table({top + "1.5,-2,3\n4,5.25,6\n", top + "1.5,-2,3\n,,\n # x\n4,5.25,6\n\n"});
  }
  expect_clean_table({"Survey of 2020, second part\na b c\n1.5 -2 3\n4 5.25 6\n"});
  expect_table({"Daily returns\n\"\"\nx\n1\n2\n", "Returns\n\nx\n1\n2\n"}, 1, {1, 2});
  expect_table({"1,2,3,y\n7,0,4,1\n"}, 4, {7, 0, 4, 1});
}

TEST(Table, NamesTheColumnsThatItKeeps) {
  EXPECT_THAT(read(",day,\"a, \"\"b\"\"\",\"c\nd\"\n0,2020-01-01,1,2\n").column_names,
              ElementsAre("a, \"b\"", "c\nd"));
  EXPECT_THAT(read("1,2\n").column_names, ElementsAre());
}

TEST(Table, DropsAnUnnamedIndex) {
  expect_clean_table({",a,b,c\n7,1.5,-2,3\n9,4,5.25,6\n", ",0,1,2\n0,1.5,-2,3\n1,4,5.25,6\n",
                      "Unnamed: 0,a,b,c\n0,1.5,-2,3\n1,4,5.25,6\n",
                      "\"\",\"a\",\"b\",\"c\"\n\"Ann\",1.5,-2,3\n\"Bo\",4,5.25,6\n",
                      "\"a\" \"b\" \"c\"\n\"3\" 1.5 -2 3\n\"8\" 4 5.25 6\n",
                      "a\tb\tc\n1\t1.5\t-2\t3\n2\t4\t5.25\t6\n"});
}

TEST(Table, DropsDates) {
  for (const char* date : {"2020-01-31", "2020-01-31 09:30:00", "2020-01-31T09:30:00Z", "1/31/20",
                           "31.01.2020", "31-Jan-2020", "\"Jan 31, 2020\"", "2020-01"}) {
    expect_clean_table({fmt::format("{0},1.5,-2,3\n{0},4,5.25,6\n", date),
                        fmt::format("a;b;c;day\n1,5;-2;3;{0}\n4;5,25;6;{0}\n", date)});
  }
}

TEST(Table, CodesTwoWordsByTheAlphabet) {
  expect_table({"7,yes\n8,no\n9,no\n", "x,y\n7,TRUE\n8,false\n9,False\n", "7 Male\n8 f\n9 f\n"}, 2,
               {7, 1, 8, 0, 9, 0});
  expect_table({"no\nyes\nno\n", "ill\nno\nyes\nno\n"}, 1, {0, 1, 0});
}

TEST(Table, NamesTheBadCell) {
  expect_rejections({{"a,b\n1,2\n3,NA\n", "line 3, column 2: \"NA\" is a missing"},
                     {"1,2\n#N/A,4\n", "line 2, column 1: \"#N/A\" is a missing"},
                     {"1,2\n3,1e999\n", "line 2, column 2: \"1e999\" is a missing or non-finite"},
                     {"1,2,3\n4,,6\n", "line 2, column 2: the cell is empty"},
                     {"1\t2\t3\n4\t\t6\n", "line 2, column 2: the cell is empty"},
                     {"1,2,\n4,5,6\n", "line 1, column 3: the cell is empty"},
                     {"x\n1\n\"\"\n2\n", "line 3, column 1: the cell is empty"},
                     {"\"a\nb\",c\n1,2\n\"3,4\n5,6\n", "line 4, column 1"},
                     {"1,no\n2,yes\n3,maybe\n", "line 3, column 2: \"maybe\" is a third word"},
                     {"1,no\n2,NA\n3,no\n", "line 2, column 2: \"NA\" is a missing"},
                     {"1,no\n2,no\n", "no second word"},
                     {"2020-01-01,1\n2020-01-02,2\nTotal,3\n", "line 3, column 1"},
                     {"x\n1,5\nNA\n2,5\n3,5\n", "line 3, column 1: \"NA\""}});
}

TEST(Table, NamesTheRaggedRow) {
  expect_rejections({{"1,2,3\n4,5\n6,7,8\n", "line 2, column 3: the row has 2 cells"},
                     {"1 2\n4 5 6\n7 8 9\n", "line 1, column 3: the row has 2 cells"},
                     {"a,b\n1,2\n3,4,5\n", "line 3, column 3: the row has 3 cells"},
                     {"a,b\n1,2,3\n4,5,6\n", "line 2, column 3: the row has 3 cells"},
                     {"a,b,c\n1,2\n4,5\n", "line 2, column 3: the row has 2 cells"},
                     {"a,b,c\n1,2,\n4,5,\n", "line 2, column 3: the cell is empty"},
                     {"1.5,yes\n2,3,no\n4,5,yes\n", "line 1, column 3"}});
}

TEST(Table, NeverTakesABadFirstRowForAHeader) {
  for (const std::string bad : {"NA", "nan", "-inf", "", "oops", "1.2.3", "1O", "l", "5%"}) {
    for (const std::string top : {"", "a,b,c,d\n"}) {
      const std::string line = top.empty() ? "line 1" : "line 2";
      expect_rejections(
          {{fmt::format("{}{},2,3,4\n5,6,7,8\n9,1,1,1\n", top, bad), line + ", column 1"},
           {fmt::format("{}7,{},0,4\n5,6,7,8\n", top, bad), line + ", column 2"}});
    }
  }
  expect_rejections({{"NA\n1\n2\n", "line 1, column 1"},
                     {"O.5\n1\n2\n", "line 1, column 1"},
                     {"x\noops\n1\n2\n", "line 2, column 1"},
                     {"x\noops\n1,5\n2,5\n", "line 2, column 1"},
                     {"a,b,c\nx,y,1\n2,3,4\n5,6,7\n", "line 2, column 1"},
                     {",0,1\n3,4,5\n6,7,8\n", "line 1, column 1"},
                     {"a,b\noops\n1,2\n3,4\n", "line 2"},
                     {"1;2\n3,4\n5,6\n", "line 1"},
                     {"\"a\",\"b\"\n\"Ann\",1\n\"Bo\",2,3\n\"Cy\",4,5\n", "line 2"},
                     {"1,yse\n2,no\n3,yes\n", "third word"}});
}

TEST(Table, RefusesToGuess) {
  expect_rejections({{"-0,5\n1,25\n", "line 1: \"-0,5\" could be one number or two"},
                     {"x\n1,7\n2,3\n3,9\n", "could be one number or two"},
                     {"1.234;2,5\n", "one decimal mark"},
                     {"\"1,234\",5\n", "decimals or thousands"},
                     {"\"1,234.5\",5\n", "is not a number"},
                     {",b\n0.5,1\n", "the column has no name"},
                     {"a,b\n", "no rows"},
                     {"# nothing\n,,\n", "no rows"},
                     {"day\n2020-01-01\n", "no column of numbers"}});
}

TEST(Table, ChecksRowsBeyondTheSample) {
  std::string contents;
  for (int row = 0; row < 20000; ++row) {
    contents += fmt::format("{},0.5\n", row);
  }
  EXPECT_EQ(read(contents).at(19999, 0), 19999);
  expect_rejections({{contents + "1,x\n", "line 20001, column 2"}});
}

TEST(Table, RandomTablesInRandomFormsReadBack) {
  std::mt19937 random(1);
  const auto coin = [&] { return random() % 2 == 0; };
  for (int trial = 0; trial < 1000; ++trial) {
    const std::string delimiter = std::array{",", ";", "\t", "  "}.at(random() % 4);
    const int columns = static_cast<int>(1 + random() % 5);
    const int rows = static_cast<int>(2 + random() % 8);
    const bool header = coin();
    const bool index = header && delimiter != "  " && coin();
    const bool decimal_commas = delimiter != "," && columns > 1 && coin();
    const std::string quote = coin() ? "\"" : "";
    const std::string line_end = (coin() ? delimiter : "") + (coin() ? "\n" : "\r\n\r\n");

    std::string contents = header && coin() ? "The results of 2020, by site\n\n" : "";
    std::vector<double> values;
    for (int row = header ? -1 : 0; row < rows; ++row) {
      contents += index ? (row < 0 ? "" : std::to_string(row)) + delimiter : "";
      for (int column = 0; column < columns; ++column) {
        std::string cell = fmt::format("x{}", column);
        if (row >= 0) {
          values.push_back((static_cast<double>(random() % 2001) - 1000) / (coin() ? 1 : 100));
          cell = fmt::format("{}", values.back());
          std::replace(cell.begin(), cell.end(), '.', decimal_commas ? ',' : '.');
        }
        contents +=
            fmt::format("{0}{1}{0}{2}", quote, cell, column + 1 < columns ? delimiter : line_end);
      }
    }
    expect_table({contents}, columns, values);
  }
}

TEST(Table, MutationsGiveAFiniteRectangleOrAnError) {
  for (const char* valid : {"Title\n,day,x,ill\n0,2020-01-01,1.5,no\n1,2020-01-02,\"2\",yes\n",
                            "sep=;\n1,5;2\n3;4\n", "x\n1,5\n2\n", "\"a\" \"b\"\n\"1\" 2 3\n"}) {
    testing::expect_mutations_handled(read_number_table, valid, [](const NumberTable& table) {
      EXPECT_FALSE(table.values.empty());
      EXPECT_EQ(table.rows * table.columns, static_cast<int>(table.values.size()));
      for (const double value : table.values) {
        EXPECT_TRUE(std::isfinite(value));
      }
    });
  }
}

TEST(Table, ReadsGermanCredit) {
  const auto path = testing::data_file("data/german.data-numeric");
  if (!path) {
    GTEST_SKIP() << "MCHMC_DATA_DIR has no data/german.data-numeric";
  }
  const NumberTable table = read_number_table(*path);
  EXPECT_EQ(table.rows, 1000);
  EXPECT_EQ(table.columns, 25);
}

}  // namespace
}  // namespace mchmc::detail
