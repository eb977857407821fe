#include "host/files/json.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <optional>
#include <string_view>
#include <utility>

#include <mchmc/errors.hpp>
#include "host/files/json_syntax.hpp"
#include "host/files/text.hpp"
#include "host/files/words.hpp"

namespace mchmc::detail {
namespace {

using Json = nlohmann::json;

std::string describe_json(const Json& value) {
  if (value.is_array()) {
    return fmt::format("a list of {}", value.size());
  }
  if (value.is_object()) {
    return "an object";
  }
  if (value.is_string()) {
    return "the text " + excerpt(value.get_ref<const std::string&>());
  }
  return value.dump();
}

/// What a text such as Inf, -Infinity or NaN stands for.
std::optional<double> non_finite_word(std::string_view text) {
  const std::optional<double> number = parse_number(text);
  const bool is_word = text.find_first_of("0123456789") == std::string_view::npos;
  return is_word ? number : std::nullopt;
}

/// JSON has no place for numbers that are not finite, so each becomes replacement(word).
template <class Replacement>
std::string without_bare_infinities(std::string_view text, Replacement replacement) {
  constexpr std::string_view kSeparators = " \t\n,:[]{}\"";
  std::string result;
  result.reserve(text.size());
  while (!text.empty()) {
    std::size_t length = 1;
    if (text.front() == '"') {
      while (length < text.size() && text[length] != '"') {
        length += text[length] == '\\' ? 2 : 1;
      }
      ++length;
    } else {
      length = std::max<std::size_t>(text.find_first_of(kSeparators), 1);
    }
    const std::string_view token = text.substr(0, length);
    const bool is_finite = std::isfinite(parse_number(token).value_or(0));
    result += is_finite ? std::string(token) : replacement(token);
    text.remove_prefix(token.size());
  }
  return result;
}

bool has_words(const Json& value) {
  if (value.is_array()) {
    return std::any_of(value.begin(), value.end(), has_words);
  }
  return value.is_string() && !parse_number(value.get_ref<const std::string&>());
}

/// Flattens nested lists. The first entry at each depth sets the shape for the others.
class ArrayReader {
 public:
  ArrayReader(std::string_view key, const std::filesystem::path& path) : key_(key), path_(path) {}

  NumberArray read(const Json& value) && {
    const Json* first = &value;
    for (; first->is_array() && !first->empty(); first = &first->front()) {
      array_.shape.push_back(static_cast<int>(first->size()));
    }
    if (first->is_array()) {
      array_.shape.push_back(0);
    }
    if (value.is_array() && first->is_string() && has_words(value)) {
      coder_.emplace();
    }
    try {
      append(value);
    } catch (const InputError& error) {
      return {{}, {}, error.what()};
    }
    return coder_ ? std::move(*coder_).finish(array_.shape) : std::move(array_);
  }

 private:
  void append(const Json& value) {
    const std::size_t depth = index_.size();
    if (depth == array_.shape.size()) {
      append_entry(value);
      return;
    }
    const int length = array_.shape[depth];
    if (!value.is_array() || std::cmp_not_equal(value.size(), length)) {
      fail(fmt::format("{}, but the first at its depth is a list of {}", describe_json(value),
                       length));
    }
    index_.push_back(0);
    for (const Json& element : value) {
      append(element);
      ++index_.back();
    }
    index_.pop_back();
  }

  void append_entry(const Json& value) {
    const std::string* text = value.get_ptr<const std::string*>();
    if (coder_ && text != nullptr) {
      coder_->add({*text}, [&] { return place(); });
    } else if (coder_) {
      fail(fmt::format("{}, not a word as the first entry is", describe_json(value)));
    } else if (value.is_number()) {
      array_.values.push_back(value.get<double>());
    } else if (const std::optional<double> number = non_finite_word(text != nullptr ? *text : "")) {
      array_.values.push_back(*number);
    } else {
      fail(fmt::format("{}, not a number", describe_json(value)));
    }
  }

  std::string place() const {
    std::string entry(key_);
    for (const int index : index_) {
      entry += fmt::format("[{}]", index);
    }
    return fmt::format("{}: {}", path_.string(), excerpt(entry));
  }

  [[noreturn]] void fail(std::string_view description) const {
    throw InputError(fmt::format("{} is {}", place(), description));
  }

  std::string_view key_;
  const std::filesystem::path& path_;
  std::vector<int> index_;
  NumberArray array_;
  std::optional<WordCoder> coder_;
};

NamedArrays read_arrays_of_object(const std::filesystem::path& path, KeyLimit limit) {
  const std::string text = read_text(path);
  // A stand-in of the same length keeps the positions in messages right.
  const auto as_zero = [](std::string_view word) {
    return '0' + std::string(word.size() - 1, ' ');
  };
  const auto as_text = [](std::string_view word) { return fmt::format("\"{}\"", word); };
  check_json_syntax(without_bare_infinities(text, as_zero), path, limit);
  const Json document = Json::parse(without_bare_infinities(text, as_text));
  if (!document.is_object()) {
    throw InputError(
        fmt::format(R"({}: the data must be an object such as {{"N": 2, "y": [1, 2]}}, not {})",
                    path.string(), describe_json(document)));
  }
  NamedArrays arrays;
  for (const auto& item : document.items()) {
    arrays.emplace(item.key(), ArrayReader(item.key(), path).read(item.value()));
  }
  return arrays;
}

}  // namespace

nlohmann::ordered_json read_json(const std::filesystem::path& path) {
  const std::string text = read_text(path);
  check_json_syntax(text, path);
  return nlohmann::ordered_json::parse(text);
}

NamedArrays read_named_arrays(const std::filesystem::path& path) {
  return read_arrays_of_object(path, KeyLimit::kUsual);
}

NamedArrays read_all_named_arrays(const std::filesystem::path& path) {
  return read_arrays_of_object(path, KeyLimit::kNone);
}

}  // namespace mchmc::detail
