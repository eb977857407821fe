#include <mchmc/kit/value.hpp>

#include <fmt/format.h>

#include <mchmc/errors.hpp>
#include "targets/compiler/graph/values.hpp"

namespace mchmc {

using namespace detail;

namespace {

/// The index, which must be in [0, end).
template <class Describe>
int checked(Index index, long long end, Describe what) {
  const auto [value, file, line] = ValueAccess::written(index);
  if (value < 0 || value >= end) {
    throw InputError(fmt::format("{}:{}: {} is out of range for {}; indices count from 0", file,
                                 line, value, what()));
  }
  return static_cast<int>(value);
}

int checked(Index index, long long end, const Value& value) {
  return checked(index, end, [&] { return describe(value); });
}

int first_axis(const Value& value) {
  return value.shape().empty() ? 0 : value.shape().front();
}

/// The shape without its first axis.
std::vector<int> inner_shape(const Value& value) {
  if (value.shape().empty()) {
    throw InputError(describe(value) + " cannot be indexed");
  }
  return {value.shape().begin() + 1, value.shape().end()};
}

/// So many parts of the first axis.
std::vector<int> outer_shape(int count, std::vector<int> inner) {
  inner.insert(inner.begin(), count);
  return inner;
}

Value from_entry(const Value& value, int entry, std::vector<int> shape, int spacing = 1) {
  const View& view = view_of(value);
  return ValueAccess::make({view.node, view.first + entry * view.stride, view.stride * spacing},
                           std::move(shape));
}

}  // namespace

Integers::Integers(std::vector<int> values, std::string name)
    : values_(std::make_shared<const std::vector<int>>(std::move(values))),
      name_(std::move(name)) {}

int Integers::operator[](Index index) const {
  const int entry = checked(index, size(), [&] { return fmt::format("{}, of {}", name_, size()); });
  return (*values_)[entry];
}

Value::Value(View view, std::vector<int> shape)
    : view_(std::move(view)), shape_(std::move(shape)) {}

Value::Value(double number) : Value(constant({number}, {})) {}

Value::Value(std::vector<double> numbers) : shape_{static_cast<int>(numbers.size())} {
  view_ = constant(std::move(numbers), shape_).view_;
}

Value::Value(const Integers& integers)
    : Value(std::vector<double>(integers.begin(), integers.end())) {}

int Value::size() const {
  return size_of(shape_);
}

int Value::rows() const {
  require_axes(*this, 2, "rows()");
  return shape_[0];
}

int Value::columns() const {
  require_axes(*this, 2, "columns()");
  return shape_[1];
}

Value Value::operator[](Index index) const {
  const int part = checked(index, first_axis(*this), *this);
  return from_entry(*this, part * size_of(inner_shape(*this)), inner_shape(*this));
}

Value Value::operator[](const Integers& indices) const {
  const int width = size_of(inner_shape(*this));
  std::vector<int> shape = outer_shape(indices.size(), inner_shape(*this));
  std::vector<int> entries;
  entries.reserve(size_of(shape));
  for (int i = 0; i < indices.size(); ++i) {
    if (indices[i] < 0 || indices[i] >= shape_.front()) {
      throw InputError(
          fmt::format("entry {} of {} is {}, which is out of range for {}; indices count "
                      "from 0, and Model::indices() reads data that counts from 1",
                      i, indices.name(), indices[i], describe(*this)));
    }
    for (int entry = 0; entry < width; ++entry) {
      entries.push_back(indices[i] * width + entry);
    }
  }
  return gathered(*this, std::move(entries), std::move(shape));
}

Value Value::operator()(Index row, Index column) const {
  return (*this)[row][column];
}

Value Value::column(Index index) const {
  return from_entry(*this, checked(index, columns(), *this), {rows()}, columns());
}

Value Value::segment(Index first, Index count) const {
  const std::vector<int> inner = inner_shape(*this);
  const int begin = checked(first, shape_.front() + 1, *this);
  const int length = checked(count, shape_.front() - begin + 1, [&] {
    return fmt::format("the length of a part from {} of {}", begin, describe(*this));
  });
  return from_entry(*this, begin * size_of(inner), outer_shape(length, inner));
}

Value Value::head(Index count) const {
  return segment(0, count);
}

Value Value::tail(Index count) const {
  return segment(first_axis(*this) - head(count).shape().front(), count);
}

double Value::number() const {
  require_axes(*this, 0, "number()");
  if (!is_constant(view_)) {
    throw InputError(
        "number() and integer() cannot read what depends on a parameter; use select()");
  }
  return constant_at(view_, 0);
}

int Value::integer() const {
  const double real = number();
  if (!(std::abs(real) < 0x1p31) || real != std::floor(real)) {
    throw InputError(fmt::format("{} must be a whole number, not {}", describe(*this), real));
  }
  return static_cast<int>(real);
}

Value& Value::operator+=(const Value& other) & {
  return *this = *this + other;
}

Value& Value::operator-=(const Value& other) & {
  return *this = *this - other;
}

Value& Value::operator*=(const Value& other) & {
  return *this = *this * other;
}

Value& Value::operator/=(const Value& other) & {
  return *this = *this / other;
}

Value operator-(const Value& a) {
  return a * -1;
}

Value operator+(const Value& a, const Value& b) {
  return applied<primitive::Add>(a, b);
}

Value operator-(const Value& a, const Value& b) {
  return applied<primitive::Subtract>(a, b);
}

Value operator*(const Value& a, const Value& b) {
  return applied<primitive::Multiply>(a, b);
}

Value operator/(const Value& a, const Value& b) {
  const bool shares_inverse = is_constant(view_of(b)) || b.size() < a.size();
  return shares_inverse ? a * applied<primitive::Divide>(1, b) : applied<primitive::Divide>(a, b);
}

Condition operator<(const Value& a, const Value& b) {
  return ValueAccess::condition(applied<primitive::Less>(a, b));
}

Condition operator>(const Value& a, const Value& b) {
  return b < a;
}

Condition operator<=(const Value& a, const Value& b) {
  return ValueAccess::condition(applied<primitive::LessOrEqual>(a, b));
}

Condition operator>=(const Value& a, const Value& b) {
  return b <= a;
}

}  // namespace mchmc
