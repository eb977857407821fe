#pragma once

// Saving and loading by one description. A class lists its state once, in archive(Archive&).

#include <cmath>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace mchmc::detail {

/// The first part of the name of each record that only the version that wrote it can use.
inline constexpr const char* kPrivateRecords = "private";

/// Named lists of numbers, being written or being read. The names are part of the checkpoint's
/// format, but for those that are listed privately().
class Archive {
 public:
  virtual ~Archive() = default;

  virtual bool is_loading() const = 0;

  /// Saves or loads a number, an Eigen array, anything with archive(), or a vector or an optional
  /// of those.
  template <class T>
  void operator()(std::string_view name, T& value) {
    const std::size_t outer = path_.size();
    path_.append(outer == 0 ? "" : ".").append(name);
    exchange(value);
    path_.resize(outer);
  }

  /// The same for lasting state that a released version did not write. Where an older checkpoint
  /// has no record of it, the value stays as it is.
  template <class T>
  void added(std::string_view name, T& value) {
    if (holds(name)) {
      (*this)(name, value);
    }
  }

  /// Calls list(), which saves or loads state that need not outlast this version. What another
  /// version wrote has no such state: then it calls nothing, and returns false.
  template <class List>
  bool privately(List list) {
    if (!has_records(kPrivateRecords)) {
      return false;
    }
    const std::string outer = path_;
    path_ = kPrivateRecords + (outer.empty() ? "" : '.' + outer);
    list();
    path_ = outer;
    return true;
  }

  /// Whether what is being loaded has state of this name. What is being saved has all.
  bool holds(std::string_view name) const {
    return has_records(path_ + (path_.empty() ? "" : ".") + std::string(name));
  }

  /// Throws InputError, for a loaded value that cannot be right.
  void require(bool is_sound) const;

 protected:
  /// Whether there is a record of this name, or of a part of it.
  virtual bool has_records(const std::string& /*name*/) const { return true; }
  virtual void exchange_numbers(const std::string& name, std::vector<double>& numbers) = 0;

 private:
  void exchange(std::vector<double>& numbers) { exchange_numbers(path_, numbers); }

  template <class T>
  void exchange(std::vector<T>& items) {
    std::size_t count = items.size();
    (*this)("count", count);
    for (std::size_t i = 0; i < count; ++i) {
      (*this)(std::to_string(i), i < items.size() ? items[i] : items.emplace_back());
    }
    items.resize(count);
  }

  template <class T>
  void exchange(std::optional<T>& item) {
    bool is_given = item.has_value();
    (*this)("given", is_given);
    if (is_given) {
      exchange(item ? *item : item.emplace(T{}));
    } else {
      item.reset();
    }
  }

  template <class T>
  void exchange(T& value) {
    if constexpr (std::is_enum_v<T>) {
      auto number = static_cast<int>(value);
      exchange(number);
      value = static_cast<T>(number);
    } else if constexpr (std::is_arithmetic_v<T>) {
      using Limits = std::numeric_limits<T>;
      const double number = exchanged(static_cast<double>(value));
      require(!Limits::is_integer ||
              (number >= Limits::is_signed * -0x1p31 && number < std::ldexp(1, Limits::digits)));
      value = static_cast<T>(number);
    } else if constexpr (requires { value.archive(*this); }) {
      value.archive(*this);
    } else {
      std::vector<double> numbers(value.data(), value.data() + value.size());
      auto columns = value.cols();
      exchange(numbers);
      (*this)("columns", columns);
      const auto rows =
          rows_of(numbers.size(), columns, T::RowsAtCompileTime, T::ColsAtCompileTime);
      value = T::Map(numbers.data(), rows, columns);
    }
  }

  double exchanged(double number);

  /// A fixed size is negative where the type leaves it open.
  std::ptrdiff_t rows_of(std::size_t size, std::ptrdiff_t columns, int fixed_rows,
                         int fixed_columns) const;

  std::string path_;
};

}  // namespace mchmc::detail
