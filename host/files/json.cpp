#include "mchmc/host/files/json.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <string_view>
#include <utility>

#include "mchmc/errors.hpp"
#include "mchmc/host/files/json_syntax.hpp"
#include "mchmc/host/files/text.hpp"

namespace mchmc::detail {
namespace {

using Json = nlohmann::ordered_json;

std::string describe(const Json& value) {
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

/// Flattens nested lists. The first entry at each depth sets the shape for the others.
class ArrayReader {
 public:
  ArrayReader(std::string_view key, const std::filesystem::path& path) : key_(key), path_(path) {}

  NumberArray read(const Json& value) && {
    for (const Json* first = &value; first->is_array(); first = &first->front()) {
      array_.shape.push_back(static_cast<int>(first->size()));
      if (first->empty()) {
        break;
      }
    }
    append(value);
    return std::move(array_);
  }

 private:
  void append(const Json& value) {
    const std::size_t depth = index_.size();
    if (depth == array_.shape.size()) {
      if (!value.is_number()) {
        fail(fmt::format("{}, not a finite number", describe(value)));
      }
      array_.values.push_back(value.get<double>());
      return;
    }
    const int length = array_.shape[depth];
    if (!value.is_array() || std::cmp_not_equal(value.size(), length)) {
      fail(fmt::format("{}, but the first at its depth is a list of {}", describe(value), length));
    }
    index_.push_back(0);
    for (const Json& element : value) {
      append(element);
      ++index_.back();
    }
    index_.pop_back();
  }

  [[noreturn]] void fail(std::string_view description) const {
    std::string entry(key_);
    for (const int index : index_) {
      entry += fmt::format("[{}]", index);
    }
    throw InputError(fmt::format("{}: {} is {}", path_.string(), excerpt(entry), description));
  }

  std::string_view key_;
  const std::filesystem::path& path_;
  std::vector<int> index_;
  NumberArray array_;
};

}  // namespace

Json read_json(const std::filesystem::path& path) {
  const std::string text = read_text(path);
  check_json_syntax(text, path);
  return Json::parse(text);
}

NamedArrays read_named_arrays(const std::filesystem::path& path) {
  const Json document = read_json(path);
  if (!document.is_object()) {
    throw InputError(
        fmt::format(R"({}: the data must be an object such as {{"N": 2, "y": [1, 2]}}, not {})",
                    path.string(), describe(document)));
  }
  NamedArrays arrays;
  for (const auto& item : document.items()) {
    arrays.emplace(item.key(), ArrayReader(item.key(), path).read(item.value()));
  }
  return arrays;
}

}  // namespace mchmc::detail
