#include <fmt/format.h>

#include <algorithm>
#include <functional>

#include "host/files/table.hpp"
#include "tests/files/reading.hpp"

namespace mchmc::detail {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

NumberArray y_of(std::string_view contents) {
  return testing::read_contents(read_named_columns, contents).at("y");
}

TEST(TotalRow, IsFoundByItsNumbers) {
  const std::vector<testing::Rejection> totals = {
      {"g,x,y\na,1,1\nb,2,2\nc,3,6\nInsgesamt,6,9\n", "line 5: the row looks like a total"},
      {"y\n12.5\n3.25\n7.75\n9\n32.5\n", "line 6: the row looks like a total"},
      {"x,y\n1.2,10.1\n3.4,14.9\n2.2,12.4\n2.267,12.467\n", "the means of the rows above"},
      {"id,y\n1,4\n2,9\n3,2\nalle,15\n", "line 5"},
      {"id,x,y\n1,5,4\n2,8,9\n3,6,2\n4,19,15\n", "line 5"},
      {"g,y\na,1\nb,2\nc,6\nMean,3\n", "line 5"},
      {"x,y\n0.33,1.11\n0.33,2.22\n0.33,4.44\n1.00,7.78\n", "line 5"},
      {"n,y,rate\n120,31,0.26\n85,40,0.47\n230,17,0.07\n435,88,0.2\n", "line 5"},
      {"x,y\n1.5,31\nNA,40\n2.25,17\n3.75,88\n", "line 5"},
      {"g,x,y\na,1.5,31\nb,4,40\nc,2.25,17\nS,7.75,88\nM,2.58,29.3\n", "line 5"},
      {"g,x,y\nEU,7.75,88\na,1.5,31\nb,4,40\nc,2.25,17\n", "line 2"},
      {"g,y\na,1\nb,2\nc,6\nTotal,30\n", "line 5, column 1: the last row is called a total"}};
  for (const auto& [contents, message] : totals) {
    const NumberArray y = y_of(contents);
    EXPECT_EQ(y.fault, "") << contents;
    EXPECT_THAT(y.remarks.doubts, ElementsAre(HasSubstr(message))) << contents;
  }
}

TEST(TotalRow, IsRefusedIfItsLabelSaysSoToo) {
  const std::string contents = ",y\na,1\nb,2\nc,6\nTotal,9\n";
  EXPECT_THAT(y_of(contents).fault, HasSubstr("line 5, column 1: the row looks like a total"));
  testing::expect_rejections(read_number_table,
                             {{contents, "line 5, column 1: the row looks like a total"}});
}

TEST(TotalRow, IsNotSeenInPlainPatterns) {
  for (const char* contents :
       {"y\n1\n2\n3\n", "x,y,z\n1,2,10\n2,4,20\n3,6,30\n", "x,y\n5,0\n5,0\n5,0\n5,0\n",
        "x,y\n0,1\n1,0\n0,0\n1,1\n", "y\n10\n20\n40\n70\n", "x,y\n-1,-1\n1,1\n-1,1\n1,-1\n0,0\n",
        "y\n1.0e+00\n2.0e+00\n6.0e+00\n3.0e+00\n", "x,y\n1,2\n1,2\n"}) {
    EXPECT_THAT(y_of(contents).remarks.doubts, IsEmpty()) << contents;
  }
}

TEST(TotalRow, IsNotLookedForAmongStarts) {
  EXPECT_THAT(testing::read_contents(read_points, "1.25,7\n3.5,9\n4.75,16\n").remarks.doubts,
              IsEmpty());
}

class RandomTables : public ::testing::Test {
 protected:
  using Table = std::vector<std::vector<double>>;

  int up_to(int most) { return static_cast<int>(random_() % (most + 1)); }

  /// Columns of 0 and 1, scores, counts, constants, counters, doses and measurements.
  double cell(int kind, int row) {
    switch (kind) {
      case 0:
        return up_to(1);
      case 1:
        return up_to(9) == 0 ? 1 : 0;
      case 2:
        return 1 + up_to(4);
      case 3:
        return up_to(up_to(30));
      case 4:
        return 7;
      case 5:
        return row + 1;
      case 6:
        return 2.5 * up_to(4);
      default:
        return (up_to(500) + up_to(500)) / 10.0;
    }
  }

  Table table(int rows, const std::vector<int>& kinds) {
    Table cells(rows);
    for (int row = 0; row < rows; ++row) {
      for (const int kind : kinds) {
        cells[row].push_back(cell(kind, row));
      }
    }
    return cells;
  }

  static bool is_doubted(const Table& cells) {
    std::string contents = "sep=,\n";
    for (const std::vector<double>& row : cells) {
      for (const double value : row) {
        contents += fmt::format("{:.2f},", value);
      }
      contents += '\n';
    }
    return !testing::read_contents(read_number_table, contents).remarks.doubts.empty();
  }

  static constexpr int kLastKind = 7;
  std::mt19937 random_{1};
};

TEST_F(RandomTables, OfOrdinaryCasesAreRarelyDoubted) {
  constexpr int kTrials = 10000;
  int alarms = 0;
  for (int trial = 0; trial < kTrials; ++trial) {
    std::vector<int> kinds(1 + up_to(3));
    std::generate(kinds.begin(), kinds.end(), [&] { return up_to(kLastKind); });
    alarms += is_doubted(table(3 + up_to(up_to(20)), kinds)) ? 1 : 0;
  }
  RecordProperty("false_alarms", alarms);
  EXPECT_LE(alarms, kTrials / 1000);
}

TEST_F(RandomTables, WithAnUnlabelledSumOrMeanAreNearlyAlwaysDoubted) {
  constexpr int kTrials = 500;
  int misses = 0;
  for (int trial = 0; trial < kTrials; ++trial) {
    const int rows = 5 + up_to(30);
    Table cells = table(rows, {up_to(kLastKind), kLastKind});
    std::vector<double> total(2);
    for (const std::vector<double>& row : cells) {
      std::transform(row.begin(), row.end(), total.begin(), total.begin(), std::plus());
    }
    for (double& value : total) {
      value /= trial % 2 == 0 ? 1 : rows;
    }
    cells.push_back(total);
    misses += is_doubted(cells) ? 0 : 1;
  }
  RecordProperty("misses", misses);
  EXPECT_LE(misses, kTrials / 20);
}

}  // namespace
}  // namespace mchmc::detail
