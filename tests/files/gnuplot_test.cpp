#include <gtest/gtest.h>

#include "host/report/plot.hpp"
#include "tests/support/program.hpp"

namespace mchmc::testing {
namespace {

TEST(GnuplotString, KeepsANameAsText) {
  const ScratchFolder folder;
  for (const std::string name : {"'", "a''b", "'; print 1; '", "`echo 1`", "\"#"}) {
    folder.write("print.gp", "set print '-'; print " + detail::gnuplot_string(name) + '\n');
    EXPECT_EQ(shell(folder, "gnuplot -d print.gp").out, name + '\n');
  }
}

}  // namespace
}  // namespace mchmc::testing
