#include "host/files/text.hpp"

#include <unistd.h>

#include <array>
#include <cmath>

#include "targets/spelling.hpp"
#include "tests/files/reading.hpp"

namespace mchmc::detail {
namespace {

using namespace std::string_literals;
using testing::expect_rejections;
using ::testing::HasSubstr;
using testing::read_contents;
using testing::ScratchFolder;
using ::testing::ThrowsMessage;

std::string utf16(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8 : unit);
    bytes += static_cast<char>(big_endian ? unit : unit >> 8);
  }
  return bytes;
}

TEST(ReadText, DecodesUnicode) {
  const std::string text = "a,é€𝜎\n";
  EXPECT_EQ(read_contents(read_text, text), text);
  EXPECT_EQ(read_contents(read_text, "\xEF\xBB\xBF" + text), text);
  for (const bool big_endian : {false, true}) {
    EXPECT_EQ(read_contents(read_text, utf16(u"\uFEFFa,é€𝜎\r\n", big_endian)), text);
    EXPECT_EQ(read_contents(read_text, utf16(u"a,é€𝜎\n", big_endian)), text);
  }
}

TEST(ReadText, DecodesWindows1252) {
  EXPECT_EQ(read_contents(read_text, "\xE9 \x80 \x96 \x9F"), "é € – Ÿ");
}

TEST(ReadText, UnifiesLineEnds) {
  EXPECT_EQ(read_contents(read_text, "a\r\nb\rc\n\r\nd\x1A"), "a\nb\nc\n\nd");
}

TEST(ReadText, SaysWhatAFileIsInsteadOfText) {
  expect_rejections(read_text, {{"", "empty"},
                                {"\xEF\xBB\xBF \r\n", "empty"},
                                {"PK\x03\x04rest", "xlsx"},
                                {"\x1F\x8B\x08", "gzip"},
                                {"\x93NUMPY", "npy"},
                                {"\xFF\xFE\0\0x\0\0\0"s, "UTF-32"},
                                {"\xFF\xFEx", "damaged UTF-16"},
                                {"\xFF\xFE\x01\xD8", "damaged UTF-16"},
                                {"\xEF\xBB\xBF\xE9", "another encoding"},
                                {"1,2\n3\0"s, "binary, not text: line 2"}});
}

TEST(ReadBytes, NamesWhyAPathCannotBeRead) {
  const ScratchFolder folder;
  const auto expect_cause = [](const std::filesystem::path& path, const char* cause) {
    EXPECT_THAT([&] { read_bytes(path); }, ThrowsMessage<InputError>(HasSubstr(cause)));
  };
  expect_cause(folder / "absent", "absent: there is no such file");
  expect_cause(folder.path(), "a folder");
  expect_cause(folder.write("file", "1") / "inside", "cannot read");
  expect_cause("", "name of a file is empty");
  std::filesystem::resize_file(folder / "file", (1U << 30) + 1);  // sparse
  expect_cause(folder / "file", "1 GiB");
}

TEST(ReadBytes, ReadsAPipe) {
  std::array<int, 2> ends{};
  ASSERT_EQ(pipe(ends.data()), 0);
  ASSERT_EQ(write(ends[1], "1,2\n", 4), 4);
  close(ends[1]);
  EXPECT_EQ(read_bytes("/dev/fd/" + std::to_string(ends[0])), "1,2\n");
  close(ends[0]);
}

TEST(ParseNumber, ReadsWholeNumbersOnly) {
  EXPECT_EQ(parse_number("+5"), 5);
  EXPECT_EQ(parse_number("1e5"), 1e5);
  EXPECT_EQ(parse_number("-.5E-1"), -0.05);
  for (const char* text : {"", "+", "+-1", "++1", " 1", "1 ", "1,5", "1e", "0x10", "1.2.3"}) {
    EXPECT_EQ(parse_number(text), std::nullopt) << text;
  }
}

TEST(ParseNumber, LeavesNonFiniteValuesToTheCaller) {
  EXPECT_TRUE(std::isnan(parse_number("NaN").value_or(0)));
  EXPECT_EQ(parse_number("-Infinity"), -HUGE_VAL);
  EXPECT_EQ(parse_number("-1e999"), -HUGE_VAL);
  EXPECT_EQ(parse_number("1e-999"), 0);
}

TEST(Excerpt, KeepsToOneLineAndWholeCharacters) {
  EXPECT_EQ(excerpt("a\nb"), "\"a b\"");
  const std::string start(59, 'x');
  EXPECT_EQ(excerpt(start + "€"), '"' + start + "...\"");
}

TEST(NearestWord, CountsEditsAndSwaps) {
  EXPECT_EQ(nearest_word("chain", {"seed", "chains", "chains_"}), "chains");
  EXPECT_EQ(nearest_word("setps", {"seeds", "steps"}), "steps");
  EXPECT_EQ(nearest_word("", {"seed", "dim"}), "dim");
  EXPECT_EQ(nearest_word("seed", {}), "");
}

TEST(NearestWord, CopesWithHugeWords) {
  const std::string word(1'000'000, 'a');
  const std::string other(1'000'000, 'b');
  EXPECT_EQ(nearest_word(word, {other, "aaa"}), "aaa");
}

}  // namespace
}  // namespace mchmc::detail
