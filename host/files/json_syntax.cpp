#include "host/files/json_syntax.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <set>
#include <sstream>
#include <string_view>
#include <vector>

#include <mchmc/errors.hpp>
#include "host/files/text.hpp"

namespace mchmc::detail {
namespace {

constexpr std::size_t kMaxDepth = 64;  // copying and printing a value recurse
constexpr std::size_t kMaxKeys = 10000;
constexpr std::size_t kNotFound = std::string_view::npos;
constexpr std::string_view kWordCharacters =
    "+-._0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

/// The library's message without its position and its raw input.
std::string library_cause(std::string_view message) {
  const std::size_t dash = message.find(" - ");
  message.remove_prefix(dash == kNotFound ? 0 : dash + 3);
  std::string cause(message.substr(0, message.find("; last read")));
  constexpr std::string_view kJargon = " literal";
  for (std::size_t at = cause.find(kJargon); at != kNotFound; at = cause.find(kJargon)) {
    cause.erase(at, kJargon.size());
  }
  return cause;
}

class SyntaxChecker : public nlohmann::json::json_sax_t {
 public:
  SyntaxChecker(const std::string& text, const std::filesystem::path& path, KeyLimit limit)
      : text_(text), path_(path), limit_(limit), stream_(text) {}

  void check() { nlohmann::json::sax_parse(stream_, this); }

  bool null() override { return end_value(); }
  bool boolean(bool /*value*/) override { return end_value(); }
  bool number_integer(number_integer_t /*value*/) override { return end_value(); }
  bool number_unsigned(number_unsigned_t /*value*/) override { return end_value(); }
  bool number_float(double /*value*/, const string_t& /*text*/) override { return end_value(); }
  bool string(string_t& /*value*/) override { return end_value(); }
  bool binary(binary_t& /*value*/) override { return end_value(); }
  bool start_object(std::size_t /*size*/) override { return enter(false); }
  bool start_array(std::size_t /*size*/) override { return enter(true); }
  bool end_object() override { return leave(); }
  bool end_array() override { return leave(); }

  bool key(string_t& name) override {
    Level& object = levels_.back();
    if (!object.keys.insert(name).second) {
      fail(text_.rfind('"', last_read() - 1), fmt::format("the key {} is repeated", excerpt(name)));
    }
    if (limit_ == KeyLimit::kUsual && object.keys.size() > kMaxKeys) {
      fail(last_read(), fmt::format("an object has more than {} keys", kMaxKeys));
    }
    object.key = name;
    return true;
  }

  bool parse_error(std::size_t bytes_read, const std::string& /*token*/,
                   const nlohmann::json::exception& error) override {
    const std::size_t offset = std::min(bytes_read - 1, text_.size());
    const std::string cause = library_cause(error.what());
    if (!cause.starts_with("invalid string")) {
      explain_word(offset, cause == "invalid" || cause.starts_with("invalid number"));
      explain_punctuation(offset);
    }
    if (offset == text_.size()) {
      fail(text_.find_last_not_of(" \t\n") + 1,
           "the file ends too soon: a bracket or a quote is not closed");
    }
    if (cause.starts_with("invalid string") && text_[offset] == '\n') {
      fail(offset, "a quote is not closed on this line");
    }
    fail(offset, cause == "invalid" ? "this character cannot stand here" : cause);
  }

 private:
  struct Level {
    bool is_list = false;
    std::size_t index = 0;
    std::string key;
    std::set<std::string> keys;
  };

  bool enter(bool is_list) {
    if (levels_.size() == kMaxDepth) {
      fail(last_read(), fmt::format("lists and objects are nested more than {} deep", kMaxDepth));
    }
    levels_.emplace_back().is_list = is_list;
    return true;
  }

  bool leave() {
    levels_.pop_back();
    return end_value();
  }

  bool end_value() {
    if (!levels_.empty()) {
      ++levels_.back().index;
    }
    return true;
  }

  std::size_t last_read() { return static_cast<std::size_t>(stream_.tellg()) - 1; }

  /// The keys and indices that lead to the value being read, such as y[2].
  std::string current_entry() const {
    std::string entry;
    for (const Level& level : levels_) {
      entry += level.is_list ? fmt::format("[{}]", level.index)
                             : fmt::format("{}{}", entry.empty() ? "" : ".", level.key);
    }
    return entry;
  }

  /// Fails if the unquoted word at `offset` is not finite, or is one that the lexer `rejected`.
  void explain_word(std::size_t offset, bool rejected) const {
    const std::size_t start =
        offset == 0 ? 0 : text_.find_last_not_of(kWordCharacters, offset - 1) + 1;
    const std::string_view word =
        text_.substr(start, text_.find_first_not_of(kWordCharacters, offset) - start);
    const std::optional<double> number = parse_number(word);
    if (number && !std::isfinite(*number)) {
      fail(start,
           fmt::format("{} is {}, not a finite number", excerpt(current_entry()), excerpt(word)));
    }
    if (rejected && !word.empty()) {
      fail(start, fmt::format("{} is not a JSON number, true, false or null; text and keys need "
                              "double quotes",
                              excerpt(word)));
    }
  }

  /// Fails if the character at `offset` is a habit from another language.
  void explain_punctuation(std::size_t offset) const {
    const std::string_view rest = text_.substr(offset);
    if (rest.starts_with('\'') || rest.starts_with("“")) {
      fail(offset, "JSON needs plain double quotes");
    }
    if (rest.starts_with('/') || rest.starts_with('#')) {
      fail(offset, "JSON has no comments");
    }
    if (offset > 0 && (rest.starts_with(']') || rest.starts_with('}'))) {
      const std::size_t previous = text_.find_last_not_of(" \t\n", offset - 1);
      if (previous != kNotFound && text_[previous] == ',') {
        fail(previous, "JSON allows no comma after the last entry");
      }
    }
  }

  [[noreturn]] void fail(std::size_t offset, std::string_view cause) const {
    const std::string_view before = text_.substr(0, offset);
    const std::string_view in_line = before.substr(before.rfind('\n') + 1);
    const auto starts_character = [](char byte) { return (byte & 0xC0) != 0x80; };
    throw InputError(
        fmt::format("{}, line {}, column {}: {}", path_.string(),
                    std::count(before.begin(), before.end(), '\n') + 1,
                    std::count_if(in_line.begin(), in_line.end(), starts_character) + 1, cause));
  }

  std::string_view text_;
  const std::filesystem::path& path_;
  KeyLimit limit_;
  std::istringstream stream_;  // the parser gives no position with a key, but a stream does
  std::vector<Level> levels_;
};

}  // namespace

void check_json_syntax(const std::string& text, const std::filesystem::path& path, KeyLimit limit) {
  SyntaxChecker(text, path, limit).check();
}

}  // namespace mchmc::detail
