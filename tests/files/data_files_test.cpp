#include "host/files/data_files.hpp"

#include <cmath>

#include "host/files/bytes.hpp"
#include "host/files/npy.hpp"
#include "host/files/text.hpp"
#include "tests/files/reading.hpp"

namespace mchmc::detail {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

/// These were written by NumPy, as numpy/README.md says.
std::filesystem::path numpy_file(const char* name) {
  return std::filesystem::path(MCHMC_SOURCE_DIR) / "tests/files/numpy" / name;
}

std::string npy_of(const std::vector<std::int64_t>& shape, const std::vector<double>& values) {
  return npy_header("<f8", shape) + std::string(as_text(values));
}

TEST(Npz, GivesEachMemberOrItsFault) {
  for (const char* name : {"stored.npz", "deflated.npz"}) {
    const NamedArrays arrays = read_data_arrays({numpy_file(name)}, OtherFiles::kTables);
    EXPECT_THAT(arrays.at("N").shape, ElementsAre());
    EXPECT_THAT(arrays.at("N").values, ElementsAre(3));
    EXPECT_THAT(arrays.at("y").values, ElementsAre(0.5, HUGE_VAL, -2));
    EXPECT_THAT(arrays.at("cube").shape, ElementsAre(2, 3, 2));
    EXPECT_THAT(arrays.at("cube").values, ElementsAre(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11));
    EXPECT_THAT(arrays.at("ill").values, ElementsAre(1, 0, 1));
    EXPECT_THAT(arrays.at("soil").words, ElementsAre("clay", "Löss", "sand"));
    EXPECT_THAT(arrays.at("soil").values, ElementsAre(2, 1, 0));
    EXPECT_THAT(arrays.at("notes").fault, HasSubstr("Python's objects"));
    EXPECT_THAT(arrays.at("wave").fault, HasSubstr("\"<c16\""));
  }
}

TEST(Npz, MutationsGiveTheRightValuesOrAFault) {
  const std::string valid = read_bytes(numpy_file("deflated.npz"));
  testing::expect_mutations_handled(read_npz, valid, [](const ArraysInOrder& arrays) {
    for (const auto& [name, array] : arrays) {
      if (name == "ill" && array.fault.empty()) {
        EXPECT_THAT(array.values, ElementsAre(1, 0, 1));
      }
    }
  });
}

TEST(Npy, GivesTheFieldsOfAStructuredArray) {
  const NamedArrays arrays = read_data_arrays({numpy_file("records.npy")}, OtherFiles::kTables);
  EXPECT_EQ(arrays.size(), 4);
  EXPECT_THAT(arrays.at("body mass").values, ElementsAre(1.5, 2.5));
  EXPECT_THAT(arrays.at("sex").values, ElementsAre(1, 0));
  EXPECT_THAT(arrays.at("age").values, ElementsAre(-3, 4));
  EXPECT_THAT(arrays.at("day").fault, HasSubstr("M8"));
}

TEST(DataFiles, JoinUnlessTheyShareAName) {
  const testing::ScratchFolder folder;
  const auto json = folder.write("sizes.json", R"({"N": 2})");
  const auto table = folder.write("cases.csv", "y\n1\n5\n");
  const auto array = folder.write("X.npy", npy_of({2, 1}, {3, 4}));
  const NamedArrays arrays = read_data_arrays({json, table, array}, OtherFiles::kTables);
  EXPECT_THAT(arrays.at("N").values, ElementsAre(2));
  EXPECT_THAT(arrays.at("y").values, ElementsAre(1, 5));
  EXPECT_THAT(arrays.at("X").shape, ElementsAre(2, 1));

  const auto again = folder.write("y.npy", npy_of({1}, {3}));
  const auto join = [&] { read_data_arrays({table, again}, OtherFiles::kTables); };
  EXPECT_THAT(join, ThrowsMessage<InputError>(HasSubstr("'y' is in both " + table.string())));
}

TEST(DataFiles, MakeOneTableSideBySide) {
  const testing::ScratchFolder folder;
  const auto features = folder.write("X.npy", npy_of({2, 2}, {1, 2, 3, 4}));
  const auto labels = folder.write("labels.csv", "ill\nyes\nno\n");
  const NumberTable table = read_data_table({features, labels});
  EXPECT_THAT(table.values, ElementsAre(1, 2, 1, 3, 4, 0));
  EXPECT_THAT(table.remarks.codings.at("ill"), ElementsAre("no", "yes"));

  const auto column = folder.write("r.npy", npy_of({3}, {1, 2, 3}));
  EXPECT_EQ(read_data_table({column}).rows, 3);
  const auto expect_error = [](const std::vector<std::filesystem::path>& files, const char* cause) {
    EXPECT_THAT([&] { read_data_table(files); }, ThrowsMessage<InputError>(HasSubstr(cause)));
  };
  expect_error({features, column}, "'X' has 2 rows, but 'r' has 3");
  expect_error({labels, labels}, "'ill' is in both");
  expect_error({folder.write("gap.npy", npy_of({2}, {1, NAN}))}, "gap[1] is NaN");
}

}  // namespace
}  // namespace mchmc::detail
