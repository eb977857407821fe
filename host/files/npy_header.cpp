#include "host/files/npy_header.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include <mchmc/errors.hpp>
#include "host/files/bytes.hpp"
#include "host/files/encoding.hpp"

namespace mchmc::detail {
namespace {

using PythonValue = nlohmann::json;

constexpr std::string_view kMagic = "\x93NUMPY";
constexpr std::size_t kVersionBytes = 2;
constexpr const char* kDamaged = "the header is damaged";

/// Removes `count` bytes from the front of the file's `rest`, and returns them.
std::string_view take(std::string_view& rest, std::size_t count) {
  if (rest.size() < count) {
    throw InputError("the file is cut short inside its header");
  }
  const std::string_view taken = rest.substr(0, count);
  rest.remove_prefix(count);
  return taken;
}

std::string_view take_dictionary(std::string_view& rest) {
  if (rest.starts_with("PK\x03\x04")) {
    throw InputError("the file is a zip archive (npz), and not one array from numpy.save");
  }
  if (!rest.starts_with(kMagic)) {
    throw InputError("the file is not in NumPy's npy format");
  }
  rest.remove_prefix(kMagic.size());
  const int version = static_cast<unsigned char>(take(rest, kVersionBytes)[0]);
  if (version < 1 || version > 3) {
    throw InputError(fmt::format("the npy format has version {}, and 1 to 3 can be read", version));
  }
  const std::size_t length = version == 1 ? decoded_at<std::uint16_t>(take(rest, 2).data())
                                          : decoded_at<std::uint32_t>(take(rest, 4).data());
  return take(rest, length);
}

/// Rewrites a Python literal as JSON, whose parser then does the rest.
std::string as_json(std::string_view python) {
  std::string json;
  while (!python.empty()) {
    const char next = python.front();
    python.remove_prefix(1);
    if (next == '\'' || next == '"') {
      const std::string_view text = take(python, python.find(next));
      json += PythonValue(text).dump();
      python.remove_prefix(1);
    } else if (next == ')' || next == ']' || next == '}') {
      if (json.ends_with(',')) {
        json.pop_back();
      }
      json += next == '}' ? '}' : ']';
    } else if (next == '(') {
      json += '[';
    } else if (next == 'T' || next == 'F') {
      json += next == 'T' ? 't' : 'f';
    } else if (next != ' ') {
      json += next;
    }
  }
  return json;
}

std::vector<NpyField> fields_of(const PythonValue& description) {
  if (description.is_string()) {
    return {{"", description.get<std::string>()}};
  }
  std::vector<NpyField> fields;
  for (const PythonValue& field : description) {
    if (field.size() != 2 || !field.at(1).is_string()) {
      throw InputError("a field holds several values: save it as an array of its own");
    }
    fields.push_back({field.at(0).get<std::string>(), field.at(1).get<std::string>()});
  }
  return fields;
}

}  // namespace

NpyHeader take_npy_header(std::string_view& rest) {
  constexpr std::size_t kMostAxes = 64;
  const std::string python = utf8_of(std::string(take_dictionary(rest)));
  try {
    const PythonValue dictionary = PythonValue::parse(as_json(python));
    NpyHeader header = {
        fields_of(dictionary.at("descr")), {}, dictionary.at("fortran_order").get<bool>()};
    const auto shape = dictionary.at("shape").get<std::vector<double>>();
    for (const double extent : shape) {
      if (extent < 0 || extent >= 0x1p31 || shape.size() > kMostAxes) {
        throw InputError(fmt::format("the shape ({}) is impossible", fmt::join(shape, ", ")));
      }
      header.shape.push_back(static_cast<int>(extent));
    }
    return header;
  } catch (const PythonValue::exception&) {
    throw InputError(kDamaged);
  }
}

std::string npy_header(std::string_view dtype, const std::vector<std::int64_t>& shape) {
  constexpr std::size_t kAlignment = 64;
  constexpr std::size_t kPrefixBytes = kMagic.size() + kVersionBytes + sizeof(std::uint16_t);
  std::string dictionary =
      fmt::format("{{'descr': '{}', 'fortran_order': False, 'shape': ({}{}), }}", dtype,
                  fmt::join(shape, ", "), shape.size() == 1 ? "," : "");
  dictionary.append(kAlignment - 1 - (kPrefixBytes + dictionary.size()) % kAlignment, ' ');
  dictionary += '\n';

  std::string header(kMagic);
  header += {'\1', '\0'};  // version 1.0
  header += static_cast<char>(dictionary.size() % 256);
  header += static_cast<char>(dictionary.size() / 256);
  return header + dictionary;
}

}  // namespace mchmc::detail
