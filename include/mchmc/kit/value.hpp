#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace mchmc {

namespace detail {

struct Node;

/// Entries of a node of the model's graph: the first, and then every stride-th.
struct View {
  std::shared_ptr<const Node> node;
  int first = 0;
  int stride = 1;
};

/// An index, and the line on which it was written.
struct WrittenIndex {
  long long value;
  const char* file;
  int line;
};

struct ValueAccess;

}  // namespace detail

/// An index from 0, made from any whole number. It remembers where it was written, so that an
/// error can name the line.
class Index {
 public:
  template <class Whole, std::enable_if_t<std::is_integral_v<Whole>, int> = 0>
  Index(Whole whole, const char* in_file = __builtin_FILE(), int on_line = __builtin_LINE())
      : written_{static_cast<long long>(whole), in_file, on_line} {}

 private:
  friend struct detail::ValueAccess;

  detail::WrittenIndex written_;
};

/// A list of whole numbers from the data, such as counts or the group of each case.
class Integers {
 public:
  Integers(std::vector<int> values, std::string name = "a list of indices");
  // Copies share their numbers. There are no moves, so that none is ever left without any.
  Integers(const Integers&) = default;
  Integers& operator=(const Integers&) = default;

  int size() const { return static_cast<int>(values_->size()); }
  int operator[](Index index) const;
  auto begin() const { return values_->begin(); }
  auto end() const { return values_->end(); }
  const std::string& name() const { return name_; }

 private:
  std::shared_ptr<const std::vector<int>> values_;
  std::string name_;
};

/// A scalar, vector, matrix or higher array: data, a parameter, or anything computed from them.
///
/// The model's function runs once, and what it does with Values is recorded. The record is what all
/// chains then evaluate and differentiate. So C++ cannot branch on a parameter: use select().
/// Arithmetic works entry by entry, and a scalar goes with any shape. A mismatch of shapes or an
/// index out of range throws InputError.
class Value {
 public:
  Value(double number = 0);
  Value(std::vector<double> numbers);
  Value(const Integers& integers);
  Value(const Value&) = default;
  Value(Value&&) = default;

  const std::vector<int>& shape() const { return shape_; }
  /// The number of entries in all.
  int size() const;
  /// Of a matrix.
  int rows() const;
  int columns() const;

  /// An entry of a vector, a row of a matrix, or a matrix of a three-way array.
  Value operator[](Index index) const;
  /// The same for each index of the list, stacked.
  Value operator[](const Integers& indices) const;
  Value operator()(Index row, Index column) const;
  Value column(Index index) const;

  /// Parts along the first axis.
  Value segment(Index first, Index count) const;
  Value head(Index count) const;
  Value tail(Index count) const;

  /// Of a scalar that depends on no parameter, for use in C++.
  double number() const;
  int integer() const;

  /// Only a variable can be assigned. `v[i] = x` does not compile: collect entries, and stack()
  /// them.
  Value& operator=(const Value&) & = default;
  Value& operator=(Value&&) & = default;
  Value& operator+=(const Value& other) &;
  Value& operator-=(const Value& other) &;
  Value& operator*=(const Value& other) &;
  Value& operator/=(const Value& other) &;

 private:
  friend struct detail::ValueAccess;

  Value(detail::View view, std::vector<int> shape);

  detail::View view_;
  std::vector<int> shape_;
};

/// Whatever converts to a Value. The functions that 0.1.0 lacked take these and are templates, so
/// that a model's own function of the same name is always the better match.
class Argument : public Value {
 public:
  template <class Given, std::enable_if_t<std::is_convertible_v<const Given&, Value>, int> = 0>
  Argument(const Given& given) : Value(given) {}
};

Value operator-(const Value& a);
Value operator+(const Value& a, const Value& b);
Value operator-(const Value& a, const Value& b);
Value operator*(const Value& a, const Value& b);
Value operator/(const Value& a, const Value& b);

/// The result of a comparison, entry by entry, for select().
class Condition {
 private:
  friend struct detail::ValueAccess;

  explicit Condition(Value holds) : holds_(std::move(holds)) {}

  Value holds_;  // 1 or 0
};

Condition operator<(const Value& a, const Value& b);
Condition operator>(const Value& a, const Value& b);
Condition operator<=(const Value& a, const Value& b);
Condition operator>=(const Value& a, const Value& b);

}  // namespace mchmc
