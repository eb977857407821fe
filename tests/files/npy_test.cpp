#include "host/files/npy.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "tests/files/reading.hpp"

namespace mchmc::detail {
namespace {

using namespace std::string_literals;
using ::testing::ElementsAre;
using testing::read_contents;

template <class T>
std::string bytes_of(std::initializer_list<T> values, std::endian order = std::endian::little) {
  std::string all;
  for (const T value : values) {
    auto bytes = std::bit_cast<std::array<char, sizeof(T)>>(value);
    if (order != std::endian::native) {
      std::reverse(bytes.begin(), bytes.end());
    }
    all.append(bytes.begin(), bytes.end());
  }
  return all;
}

template <class T>
void expect_both_orders_read(const std::string& type) {
  for (const std::endian order : {std::endian::little, std::endian::big}) {
    const std::string dtype = (order == std::endian::big ? ">" : "<") + type;
    const NumberTable table = read_contents(
        read_npy_table, npy_header(dtype, {2, 3}) + bytes_of<T>({1, -2, 3, 4, 5, 600}, order));
    EXPECT_EQ(table.rows, 2);
    EXPECT_THAT(table.values, ElementsAre(1, -2, 3, 4, 5, 600)) << dtype;
  }
}

TEST(Npy, HeaderFollowsTheFormat) {
  const std::string start =
      "\x93NUMPY\1\0\x76\0{'descr': '<f4', 'fortran_order': False, 'shape': (2, 3, 4), }"s;
  EXPECT_EQ(npy_header("<f4", {2, 3, 4}), start + std::string(127 - start.size(), ' ') + '\n');
  EXPECT_THAT(npy_header("<f8", {5}), ::testing::HasSubstr("(5,)"));
}

TEST(Npy, ReadsEveryTypeInBothByteOrders) {
  expect_both_orders_read<float>("f4");
  expect_both_orders_read<double>("f8");
  expect_both_orders_read<std::int32_t>("i4");
  expect_both_orders_read<std::int64_t>("i8");
  expect_both_orders_read<std::int16_t>("i2");
}

TEST(Npy, ReadsAVectorAsOneRow) {
  const NumberTable table =
      read_contents(read_npy_table, npy_header("<f8", {2}) + bytes_of({0.5, 1.5}));
  EXPECT_EQ(table.rows, 1);
  EXPECT_EQ(table.columns, 2);
}

TEST(Npy, ReadsLaterVersionsAndFortranOrder) {
  const std::string dictionary = "{'shape': (2, 3), 'descr': '<i4', 'fortran_order': True}\n";
  for (const char* start : {"\x93NUMPY\2", "\x93NUMPY\3"}) {
    std::string contents = start + "\0"s + bytes_of({static_cast<int>(dictionary.size())});
    contents += dictionary + bytes_of({1, 4, 2, 5, 3, 6});
    EXPECT_THAT(read_contents(read_npy_table, contents).values, ElementsAre(1, 2, 3, 4, 5, 6));
  }
}

TEST(Npy, NamesWhatIsWrong) {
  const std::string two = bytes_of({1.0, 2.0});
  testing::expect_rejections(
      read_npy_table, {{"1,2\n", "not in NumPy's npy format"},
                       {"PK\x03\x04", "npz"},
                       {"\x93NUMPY\4\0"s, "version 4"},
                       {npy_header("<f8", {2}).substr(0, 40), "cut short inside its header"},
                       {npy_header("<f8", {3}) + two, "cut short"},
                       {npy_header("<f8", {1}) + two, "too long"},
                       {npy_header("<f8", {2'000'000'000, 2'000'000'000}) + two, "cut short"},
                       {npy_header("<f8", {1LL << 62, 4}) + two, "impossible"},
                       {npy_header("<f8", {0, 2}), "empty"},
                       {npy_header("<f8", {}) + bytes_of({1.0}), "0 dimensions"},
                       {npy_header("<f8", {1, 1, 2}) + two, "3 dimensions"},
                       {npy_header("<c8", {2}) + two, "the dtype is \"<c8\""},
                       {npy_header("<f8", {2, 1}) + bytes_of({1.0, HUGE_VAL}), "[1,0] is Inf"}});
}

TEST(Npy, MutationsGiveARectangleOrAnError) {
  const std::string valid = npy_header("<f4", {2, 2}) + bytes_of<float>({1, 2, 3, 4});
  testing::expect_mutations_handled(read_npy_table, valid, [](const NumberTable& table) {
    EXPECT_EQ(table.rows * table.columns, static_cast<int>(table.values.size()));
  });
}

}  // namespace
}  // namespace mchmc::detail
