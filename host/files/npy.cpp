#include "mchmc/host/files/npy.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstring>

#include "mchmc/errors.hpp"
#include "mchmc/host/files/text.hpp"

namespace mchmc::detail {
namespace {

constexpr std::string_view kMagic = "\x93NUMPY";
constexpr std::size_t kVersionBytes = 2;

[[noreturn]] void fail(const std::filesystem::path& path, std::string_view cause) {
  throw InputError(fmt::format("{}: {}", path.string(), cause));
}

template <class T>
T load(const char* source, std::endian order) {
  std::array<char, sizeof(T)> bytes{};
  std::memcpy(bytes.data(), source, sizeof(T));
  if (order != std::endian::native) {
    std::reverse(bytes.begin(), bytes.end());
  }
  return std::bit_cast<T>(bytes);
}

/// Removes `count` bytes from the front of the file's `rest`, and returns them.
std::string_view take(std::string_view& rest, std::size_t count,
                      const std::filesystem::path& path) {
  if (rest.size() < count) {
    fail(path, "the file is cut short inside its header");
  }
  const std::string_view taken = rest.substr(0, count);
  rest.remove_prefix(count);
  return taken;
}

/// The header's Python dictionary, without blanks and with one kind of quote.
std::string take_dictionary(std::string_view& rest, const std::filesystem::path& path) {
  if (rest.starts_with("PK\x03\x04")) {
    fail(path, "the file is a zip archive (npz): save one array with numpy.save");
  }
  if (!rest.starts_with(kMagic)) {
    fail(path, "the file is not in NumPy's npy format");
  }
  rest.remove_prefix(kMagic.size());
  const int version = static_cast<unsigned char>(take(rest, kVersionBytes, path)[0]);
  if (version < 1 || version > 3) {
    fail(path, fmt::format("the npy format has version {}, and 1 to 3 can be read", version));
  }
  const std::size_t length =
      version == 1 ? load<std::uint16_t>(take(rest, 2, path).data(), std::endian::little)
                   : load<std::uint32_t>(take(rest, 4, path).data(), std::endian::little);
  std::string dictionary(take(rest, length, path));
  std::erase(dictionary, ' ');
  std::replace(dictionary.begin(), dictionary.end(), '"', '\'');
  return dictionary;
}

/// The text between `opening` and the next of `closings`.
std::string_view entry(std::string_view dictionary, std::string_view opening,
                       std::string_view closings, const std::filesystem::path& path) {
  const std::size_t start = dictionary.find(opening);
  const std::size_t end = start == std::string_view::npos
                              ? start
                              : dictionary.find_first_of(closings, start + opening.size());
  if (end == std::string_view::npos) {
    fail(path, "the header is damaged, or does not describe a plain array of numbers");
  }
  return dictionary.substr(0, end).substr(start + opening.size());
}

/// A table of the size that a tuple such as "3,4" gives, with no values yet.
NumberTable table_of_shape(std::string_view tuple, const std::filesystem::path& path) {
  std::vector<int> shape;
  for (std::string_view rest = tuple; !rest.empty();) {
    const std::string_view digits = rest.substr(0, rest.find(','));
    const char* const end = digits.data() + digits.size();
    int extent = 0;
    if (std::from_chars(digits.data(), end, extent).ptr != end || extent <= 0) {
      fail(path, fmt::format("the shape {} is empty or impossible", excerpt(tuple)));
    }
    shape.push_back(extent);
    rest.remove_prefix(std::min(digits.size() + 1, rest.size()));
  }
  if (shape.empty() || shape.size() > 2) {
    fail(path, fmt::format("the array has {} dimensions, and 1 or 2 are needed", shape.size()));
  }
  NumberTable table;
  table.rows = shape.size() == 2 ? shape.front() : 1;
  table.columns = shape.back();
  return table;
}

template <class T>
void fill(NumberTable& table, std::string_view data, std::endian order, bool by_column,
          const std::filesystem::path& path) {
  const std::size_t rows = table.rows;
  const std::size_t columns = table.columns;
  if (data.size() % sizeof(T) != 0 || data.size() / sizeof(T) != rows * columns) {
    fail(path, fmt::format("the file is {}: it has {} bytes for {} by {} values of {} bytes",
                           data.size() / sizeof(T) < rows * columns ? "cut short" : "too long",
                           data.size(), rows, columns, sizeof(T)));
  }
  table.values.reserve(rows * columns);
  for (std::size_t row = 0; row < rows; ++row) {
    for (std::size_t column = 0; column < columns; ++column) {
      const std::size_t index = by_column ? column * rows + row : row * columns + column;
      const auto value = static_cast<double>(load<T>(data.data() + index * sizeof(T), order));
      if (!std::isfinite(value)) {
        fail(path, fmt::format("element [{}, {}] is {}, not a finite number", row, column, value));
      }
      table.values.push_back(value);
    }
  }
}

}  // namespace

NumberTable read_npy_table(const std::filesystem::path& path) {
  const std::string bytes = read_bytes(path);
  std::string_view data = bytes;
  const std::string dictionary = take_dictionary(data, path);
  const std::string_view dtype = entry(dictionary, "'descr':'", "'", path);
  const std::string_view fortran_order = entry(dictionary, "'fortran_order':", ",}", path);
  if (fortran_order != "True" && fortran_order != "False") {
    fail(path, "the header is damaged: fortran_order is neither True nor False");
  }
  NumberTable table = table_of_shape(entry(dictionary, "'shape':(", ")", path), path);

  const bool by_column = fortran_order == "True";
  const std::endian order = dtype.starts_with('>') ? std::endian::big : std::endian::little;
  if (dtype == "<f4" || dtype == ">f4") {
    fill<float>(table, data, order, by_column, path);
  } else if (dtype == "<f8" || dtype == ">f8") {
    fill<double>(table, data, order, by_column, path);
  } else if (dtype == "<i4" || dtype == ">i4") {
    fill<std::int32_t>(table, data, order, by_column, path);
  } else if (dtype == "<i8" || dtype == ">i8") {
    fill<std::int64_t>(table, data, order, by_column, path);
  } else {
    fail(path, fmt::format("the dtype is {}: save the array as float32, float64, int32 or int64",
                           excerpt(dtype)));
  }
  return table;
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
