#include "host/files/npy.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstring>
#include <map>

#include <mchmc/errors.hpp>
#include "host/files/encoding.hpp"
#include "host/files/in_file.hpp"
#include "host/files/text.hpp"
#include "host/files/words.hpp"
#include "host/files/zip.hpp"
#include "targets/shapes.hpp"

namespace mchmc::detail {
namespace {

constexpr std::size_t kMostUnpackedBytes = std::size_t{1} << 30;

template <class T>
double load(const char* source, bool is_big_endian) {
  std::array<char, sizeof(T)> bytes{};
  std::memcpy(bytes.data(), source, sizeof(T));
  if (is_big_endian) {
    std::reverse(bytes.begin(), bytes.end());
  }
  return static_cast<double>(std::bit_cast<T>(bytes));
}

/// A dtype such as "<f8" or "<U12".
struct Dtype {
  explicit Dtype(std::string_view text) {
    const std::string_view plain = text.substr(0, text.find('['));  // without the unit of a date
    const double count = plain.size() > 2 ? parse_number(plain.substr(2)).value_or(0) : 0;
    if (!(count >= 1 && count < kMostUnpackedBytes)) {
      throw InputError(
          fmt::format("the dtype is {}, which holds Python's objects or nothing: "
                      "convert it with astype(float) or astype(str)",
                      excerpt(text)));
    }
    is_big_endian = text[0] == '>';
    kind = text[1];
    size = static_cast<std::size_t>(count) * (kind == 'U' ? sizeof(char32_t) : 1);
  }

  /// Null unless the type is one of numbers.
  auto loader() const -> double (*)(const char*, bool) {
    static const std::map<std::string, double (*)(const char*, bool)> loaders = {
        {"f4", load<float>},         {"f8", load<double>},       {"b1", load<std::uint8_t>},
        {"i1", load<std::int8_t>},   {"i2", load<std::int16_t>}, {"i4", load<std::int32_t>},
        {"i8", load<std::int64_t>},  {"u1", load<std::uint8_t>}, {"u2", load<std::uint16_t>},
        {"u4", load<std::uint32_t>}, {"u8", load<std::uint64_t>}};
    const auto found = loaders.find(kind + std::to_string(size));
    return found == loaders.end() ? nullptr : found->second;
  }

  std::string text_at(const char* bytes) const {
    if (kind == 'S') {
      return utf8_of(std::string(bytes, std::find(bytes, bytes + size, '\0')));
    }
    std::string text;
    for (std::size_t i = 0; i < size; i += sizeof(char32_t)) {
      if (const double code = load<std::uint32_t>(bytes + i, is_big_endian); code != 0) {
        append_utf8(text, static_cast<char32_t>(code));
      }
    }
    return text;
  }

  bool is_big_endian;
  char kind;
  std::size_t size;
};

/// The values of a file, as records that hold each field in turn.
struct Records {
  const NpyHeader& header;
  std::string_view bytes;
  std::size_t size = 0;  // of one

  std::size_t count() const { return bytes.size() / size; }

  /// The record that is number `index` in C order.
  const char* at(std::size_t index) const {
    if (!header.is_fortran_order) {
      return bytes.data() + index * size;
    }
    std::size_t position = 0;
    for (auto extent = header.shape.rbegin(); extent != header.shape.rend(); ++extent) {
      position = position * *extent + index % *extent;
      index /= *extent;
    }
    return bytes.data() + position * size;
  }
};

Records records_of(const NpyHeader& header, std::string_view bytes) {
  Records records = {header, bytes};
  for (const NpyField& field : header.fields) {
    records.size += Dtype(field.dtype).size;
  }
  auto expected = static_cast<double>(records.size);
  for (const int extent : header.shape) {
    expected *= extent;
  }
  if (const auto found = static_cast<double>(bytes.size()); found != expected) {
    throw InputError(fmt::format("the file is {}: its values take {} bytes, and not {}",
                                 found < expected ? "cut short" : "too long", found, expected));
  }
  return records;
}

/// `label` names the array in a fault.
NumberArray read_field(const Records& records, const NpyField& field, std::size_t offset,
                       const std::string& label) {
  const Dtype dtype(field.dtype);
  const std::vector<int>& shape = records.header.shape;
  if (dtype.kind == 'U' || dtype.kind == 'S') {
    WordCoder coder;
    for (std::size_t i = 0; i < records.count(); ++i) {
      const std::string text = dtype.text_at(records.at(i) + offset);
      coder.add({text}, [&] { return label + subscript(shape, static_cast<int>(i)); });
    }
    return std::move(coder).finish(shape);
  }
  NumberArray array = {shape, {}};
  const auto load_one = dtype.loader();
  if (load_one == nullptr) {
    array.fault = fmt::format("{}: the dtype is {}: convert it with astype(float)", label,
                              excerpt(field.dtype));
    return array;
  }
  array.values.reserve(records.count());
  for (std::size_t i = 0; i < records.count(); ++i) {
    array.values.push_back(load_one(records.at(i) + offset, dtype.is_big_endian));
  }
  return array;
}

/// Appends the arrays in the bytes of one .npy file.
void append_arrays(std::string_view bytes, const std::string& name,
                   const std::filesystem::path& path, ArraysInOrder& arrays) {
  const NpyHeader header = take_npy_header(bytes);
  const Records records = records_of(header, bytes);
  std::size_t offset = 0;
  for (const NpyField& field : header.fields) {
    const std::string& own_name = field.name.empty() ? name : field.name;
    const bool is_padding = field.name.empty() && header.fields.size() > 1;
    if (!is_padding) {
      const std::string label = fmt::format("{}, {}", path.string(), own_name);
      arrays.emplace_back(own_name, read_field(records, field, offset, label));
    }
    offset += Dtype(field.dtype).size;
  }
}

/// Runs append(), and if that fails appends an array that has the error as its fault.
template <class Append>
void noting_fault(const std::string& name, const std::filesystem::path& path, ArraysInOrder& arrays,
                  Append append) {
  try {
    append();
  } catch (const InputError& error) {
    const std::string fault = fmt::format("{}, {}: {}", path.string(), name, error.what());
    arrays.emplace_back(name, NumberArray{{}, {}, fault});
  }
}

}  // namespace

ArraysInOrder read_npy(const std::filesystem::path& path) {
  const std::string bytes = read_bytes(path);
  ArraysInOrder arrays;
  in_file(path, [&] { append_arrays(bytes, path.stem().string(), path, arrays); });
  return arrays;
}

ArraysInOrder read_npz(const std::filesystem::path& path) {
  const std::string archive = read_bytes(path);
  ArraysInOrder arrays;
  std::size_t room = kMostUnpackedBytes;
  for (const ZipMember& member : in_file(path, [&] { return list_zip(archive); })) {
    std::string name = member.name;
    if (name.ends_with(".npy")) {
      name.erase(name.rfind('.'));
    }
    noting_fault(name, path, arrays, [&] {
      if (member.size > room) {
        throw InputError("unpacked, the archive is larger than the limit of 1 GiB");
      }
      room -= member.size;
      append_arrays(member.unpack(), name, path, arrays);
    });
  }
  return arrays;
}

NumberTable read_npy_table(const std::filesystem::path& path) {
  ArraysInOrder arrays = read_npy(path);
  return in_file(path, [&] {
    if (arrays.size() != 1 || !arrays.front().second.words.empty()) {
      throw InputError("a plain array of numbers is needed here");
    }
    NumberArray& array = arrays.front().second;
    require_finite_numbers("element ", array);
    const std::vector<int>& shape = array.shape;
    if (shape.empty() || shape.size() > 2) {
      throw InputError(
          fmt::format("the array has {} dimensions, and 1 or 2 are needed", shape.size()));
    }
    if (array.values.empty()) {
      throw InputError("the array is empty");
    }
    const int rows = shape.size() == 2 ? shape.front() : 1;
    return NumberTable{{}, rows, shape.back(), std::move(array.values)};
  });
}

}  // namespace mchmc::detail
