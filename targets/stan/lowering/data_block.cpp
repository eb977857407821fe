#include "targets/stan/lowering/data_block.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "targets/stan/lowering/constraints.hpp"

namespace mchmc::detail::stan {
namespace {

bool is_variable_named(const Expression& expression, const std::string& name) {
  return expression.kind == Expression::Kind::kVariable && expression.name == name;
}

/// R leaves out an axis of one entry, and an empty list has no inner shape.
bool is_written_as(std::vector<int> declared, std::vector<int> written) {
  if (size_of(declared) == 0) {
    return size_of(written) == 0;
  }
  if (declared.size() != written.size()) {
    std::erase(declared, 1);
    std::erase(written, 1);
  }
  return declared == written;
}

class DataReader {
 public:
  DataReader(const std::vector<Statement>& declarations, bool infers_sizes, ModelRecord& record,
             Evaluator& evaluator)
      : declarations_(declarations),
        infers_sizes_(infers_sizes),
        record_(record),
        evaluator_(evaluator) {}

  Quantity value_of(const Statement& declaration) {
    const DeclaredType& declared = declaration.declared.front();
    const std::string& name = declaration.name;
    const std::vector<int> shape = evaluator_.shape_of(declared);
    const NumberArray* array = find(name);
    if (array == nullptr) {
      const bool is_size = infers_sizes_ && declared.type.is(Base::kInt);
      const std::optional<double> inferred = is_size ? inferred_size(name) : std::nullopt;
      if (!inferred && size_of(shape) > 0) {
        refuse_as_missing(name);
      }
      return Quantity::filled(inferred.value_or(0), shape);
    }
    record_.data_read.insert(name);
    const bool has_ints = declared.type.base == Base::kInt;
    const bool has_words = has_ints && !array->words.empty();
    if (!array->fault.empty() && !has_words) {
      throw InputError(array->fault);
    }
    if (!is_written_as(shape, array->shape)) {
      throw InputError(fmt::format("'{}' is declared with the size {}, but in the data it has {}",
                                   name, size_text(shape), size_text(array->shape)));
    }
    if (!array->words.empty()) {
      return constant(numbers_of_words(declaration, *array), shape, name);
    }
    if (has_ints) {
      require_ints(name, *array);
    }
    return constant(array->values, shape, name);
  }

 private:
  const NumberArray* find(const std::string& name) const {
    return record_.data && record_.data->contains(name) ? &record_.data->at(name) : nullptr;
  }

  [[noreturn]] void refuse_as_missing(const std::string& name) const {
    if (!record_.data) {
      throw InputError(fmt::format("the program reads '{}': give its data with --data", name));
    }
    std::vector<std::string> names;
    for (const auto& [known, array] : *record_.data) {
      names.push_back(known);
    }
    throw InputError(fmt::format("the data has no '{}'; it has: {}", name, some_of(names)));
  }

  /// From the first column that has this int as its length, or else the largest under this bound.
  std::optional<double> inferred_size(const std::string& name) {
    for (const Statement& other : declarations_) {
      const std::vector<Expression>& sizes = other.declared.front().sizes;
      const NumberArray* array = find(other.name);
      for (std::size_t axis = 0; array != nullptr && axis < sizes.size(); ++axis) {
        if (is_variable_named(sizes[axis], name) && array->shape.size() >= sizes.size()) {
          return noted(name, array->shape[axis], fmt::format("the size of '{}'", other.name));
        }
      }
    }
    std::optional<double> largest;
    std::vector<std::string> columns;
    for (const Statement& other : declarations_) {
      const DeclaredType& declared = other.declared.front();
      const NumberArray* array = find(other.name);
      const bool is_index = declared.type.base == Base::kInt && declared.lower.number == 1;
      if (is_index && is_variable_named(declared.upper, name) && array != nullptr &&
          !array->values.empty()) {
        const double own = array->words.empty() ? std::ranges::max(array->values)
                                                : static_cast<double>(array->words.size());
        largest = std::max(largest.value_or(own), own);
        columns.push_back(other.name);
      }
    }
    if (!largest || !(*largest < -kUnassignedInt)) {
      return std::nullopt;
    }
    return noted(name, std::floor(*largest), "the last level of " + some_of(columns));
  }

  double noted(const std::string& name, double size, const std::string& source) {
    evaluator_.notes.push_back(
        fmt::format("the data has no '{}', so it is taken to be {}, {}", name, size, source));
    return size;
  }

  /// They count from 1, as indices do, unless the declaration's lower bound is 0.
  std::vector<double> numbers_of_words(const Statement& declaration, const NumberArray& array) {
    const DeclaredType& declared = declaration.declared.front();
    const bool counts_from_one = declared.type.base == Base::kInt &&
                                 (declared.lower.is_omitted() || declared.lower.number != 0);
    if (!counts_from_one && !array.fault.empty()) {
      throw InputError(array.fault);
    }
    std::vector<double> numbers = array.values;
    if (counts_from_one) {
      record_.words_from_one.insert(declaration.name);
      require_one_coding(declaration, array);
      std::ranges::transform(numbers, numbers.begin(), [](double number) { return number + 1; });
    }
    return numbers;
  }

  /// Two columns under one bound may index one vector, so a word must have one number in both.
  void require_one_coding(const Statement& declaration, const NumberArray& array) {
    const Expression& upper = declaration.declared.front().upper;
    if (upper.kind != Expression::Kind::kVariable) {
      return;
    }
    const std::string& first =
        first_with_bound_.try_emplace(upper.name, declaration.name).first->second;
    if (find(first)->words != array.words) {
      throw InputError(
          fmt::format("'{}' and '{}' both count up to {}, but have different words; "
                      "give these columns as numbers",
                      first, declaration.name, upper.name));
    }
  }

  static void require_ints(const std::string& name, const NumberArray& array) {
    for (int i = 0; i < std::ssize(array.values); ++i) {
      const double number = array.values[i];
      if (number != std::floor(number) || std::abs(number) >= -kUnassignedInt) {
        throw InputError(fmt::format("{}{} is declared as an int, but is {}", name,
                                     subscript(array.shape, i, 1), number));
      }
    }
  }

  const std::vector<Statement>& declarations_;
  bool infers_sizes_;
  ModelRecord& record_;
  Evaluator& evaluator_;
  std::map<std::string, std::string> first_with_bound_;  // of the columns of words
};

}  // namespace

void read_data_block(const std::vector<Statement>& declarations, bool infers_sizes,
                     ModelRecord& record, Evaluator& evaluator) {
  DataReader reader(declarations, infers_sizes, record, evaluator);
  for (const Statement& declaration : declarations) {
    evaluator.variables()[declaration.slot] =
        at_place(declaration.declared.front().at.through(declaration.at),
                 [&] { return reader.value_of(declaration); });
    require_constraint(declaration, evaluator);
  }
}

}  // namespace mchmc::detail::stan
