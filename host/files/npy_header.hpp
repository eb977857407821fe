#pragma once

// The header of NumPy's .npy format.

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace mchmc::detail {

/// A plain array has one field, without a name.
struct NpyField {
  std::string name;
  std::string dtype;  // such as "<f4"
};

struct NpyHeader {
  std::vector<NpyField> fields;
  std::vector<int> shape;
  bool is_fortran_order = false;
};

/// Removes the header from the front of a file's bytes. Throws InputError, without the file's name.
NpyHeader take_npy_header(std::string_view& rest);

/// The bytes that precede the values of an array in C order. `dtype` is NumPy's, such as "<f4".
std::string npy_header(std::string_view dtype, const std::vector<std::int64_t>& shape);

}  // namespace mchmc::detail
