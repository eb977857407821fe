#pragma once

// Numbers as bytes, and a checksum of bytes.

#include <bit>
#include <cstdint>
#include <cstring>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace mchmc::detail {

static_assert(std::endian::native == std::endian::little, "the files are little-endian");

template <class T>
std::string_view as_text(const std::vector<T>& numbers) {
  return {reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(T)};
}

/// Each number takes `size` bytes: those of a float, or of a double.
inline std::string encoded(const std::vector<double>& numbers, std::size_t size) {
  return size == sizeof(double)
             ? std::string(as_text(numbers))
             : std::string(as_text(std::vector<float>(numbers.begin(), numbers.end())));
}

template <class T>
T decoded_at(const char* bytes) {
  T number;
  std::memcpy(&number, bytes, sizeof(T));
  return number;
}

inline std::vector<double> decoded(std::string_view bytes, std::size_t size) {
  std::vector<double> numbers(bytes.size() / size);
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    const char* first = bytes.data() + i * size;
    numbers[i] = size == sizeof(double) ? decoded_at<double>(first) : decoded_at<float>(first);
  }
  return numbers;
}

/// 64-bit FNV-1a. Pass the checksum of what came before to go on from there.
inline std::uint64_t checksum(std::string_view bytes, std::uint64_t sum = 0xCBF29CE484222325) {
  for (const char byte : bytes) {
    sum = (sum ^ static_cast<unsigned char>(byte)) * 0x100000001B3;
  }
  return sum;
}

}  // namespace mchmc::detail
