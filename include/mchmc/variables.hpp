#pragma once

// Values with names and shapes: a model's variables, and data or starts in memory.

#include <initializer_list>
#include <map>
#include <string>
#include <utility>
#include <vector>

namespace mchmc {

/// A scalar, vector, matrix or higher array that a run reports. Its entries are named like
/// `Sigma[0,1]`, and the last index runs fastest.
struct VariableInfo {
  std::string name;
  std::vector<int> shape = {};  // empty for a scalar
  bool is_derived = false;      // from the parameters, and so no parameter itself
  bool is_generated = false;    // computed for kept draws only; it is derived too
  /// If it lies over a factor, these name the entries along its first axis, as in `alpha[AITKIN]`.
  std::vector<std::string> words = {};
  int first_index = 0;  // in the names of its entries; 1 in a Stan program

  // It is written out, since nvcc compiles a user's kernels as C++17 by default.
  friend bool operator==(const VariableInfo& a, const VariableInfo& b) {
    return a.name == b.name && a.shape == b.shape && a.is_derived == b.is_derived &&
           a.is_generated == b.is_generated && a.words == b.words && a.first_index == b.first_index;
  }
  friend bool operator!=(const VariableInfo& a, const VariableInfo& b) { return !(a == b); }
};

/// An array of the data that a model has read.
struct DataInfo {
  std::string name;
  bool is_observed = false;  // whether a Stan program gives it a distribution
  int first_level = 0;       // the number that the model sees for the first of any words
};

/// Numbers with a shape. The last index runs fastest.
struct DataArray {
  DataArray(double scalar = 0) : values{scalar} {}
  DataArray(std::initializer_list<double> entries) : DataArray(std::vector<double>(entries)) {}
  DataArray(std::vector<double> entries)
      : shape{static_cast<int>(entries.size())}, values(std::move(entries)) {}
  DataArray(std::vector<int> its_shape, std::vector<double> entries)
      : shape(std::move(its_shape)), values(std::move(entries)) {}

  std::vector<int> shape;  // empty for a scalar
  std::vector<double> values;
  /// If there are any, the values stand for them, and count from 0. The array is then read like a
  /// column of words.
  std::vector<std::string> words = {};
};

using DataArrays = std::map<std::string, DataArray>;

}  // namespace mchmc
