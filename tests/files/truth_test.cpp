#include "host/files/truth.hpp"

#include "tests/files/reading.hpp"

namespace mchmc::detail {
namespace {

using ::testing::ElementsAre;
using ::testing::FieldsAre;
using testing::read_contents;

std::vector<TrueMoments> read_two(const std::filesystem::path& path) {
  return read_truth(path, {"tau", "x[0,1]"});
}

TEST(Truth, GivesRowsInTheOrderAskedFor) {
  EXPECT_THAT(read_contents(read_two,
                            "variance_of_square,note,mean,name,second_moment\n"
                            "4,,-1,\"x[0,1]\",3\n9,NA,0,other,9\n2,a,0.5,tau,1.5\n"),
              ElementsAre(FieldsAre(1.5, 2, 0.5), FieldsAre(3, 4, -1)));
}

TEST(Truth, ReadsTheFormsOfAnyTable) {
  for (const char* form :
       {"Long run\n\nName;Second Moment;variance_of_square;\ntau;1,5;2;\nx[0,1];3;4;\n",
        "# note\nname  second_moment variance_of_square\ntau  1.5 2\nx[0,1] 3 4\n",
        ",name,second_moment,variance_of_square\n0,tau,1.5,2\n1,\"x[0,1]\",3,4\n",
        "name\tsecond_moment\tvariance_of_square\n1\ttau\t1.5\t2\n2\tx[0,1]\t3\t4\n"}) {
    EXPECT_THAT(read_contents(read_two, form),
                ElementsAre(FieldsAre(1.5, 2, std::nullopt), FieldsAre(3, 4, std::nullopt)));
  }
}

TEST(Truth, NamesWhatIsWrong) {
  const std::string header = "name,second_moment,variance_of_square\n";
  testing::expect_rejections(
      read_two,
      {{"name,mean,sd\ntau,1,2\n", "no column second_moment"},
       {"name,second_moment\ntau,1\n", "no column variance_of_square"},
       {"name," + header + "a,b,1,2\n", "line 1, column 2: the column name is repeated"},
       {header, "no rows"},
       {header + "mu,1,2\nTau,1,2\n", R"("tau"; the nearest name in the file is "Tau")"},
       {header + "tau,1,2\ntau,1,2\n", R"(line 3, column 1: "tau" is repeated from line 2)"},
       {header + "tau,1,0\n", R"(line 2, column 3: "0" is not positive)"},
       {header + "tau,nan,1\n", "line 2, column 2"},
       {header + ",1,1\n", "line 2, column 1: the cell is empty"},
       {header + "tau,1,2\nx[0,1],3,4\n", "line 3, column 4: the row has 4 cells"}});
}

TEST(Truth, MutationsGivePositiveMomentsOrAnError) {
  const std::string valid = "name,second_moment,variance_of_square\ntau,1.5,2\n\"x[0,1]\",3,4\n";
  testing::expect_mutations_handled(read_two, valid, [](const std::vector<TrueMoments>& truth) {
    EXPECT_GT(truth.at(0).second_moment, 0);
    EXPECT_GT(truth.at(1).variance_of_square, 0);
  });
}

}  // namespace
}  // namespace mchmc::detail
