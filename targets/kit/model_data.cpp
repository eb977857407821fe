// The members of Model that read data.

#include <fmt/format.h>

#include <algorithm>

#include <mchmc/errors.hpp>
#include <mchmc/kit/model.hpp>
#include "targets/compiler/graph/values.hpp"
#include "targets/kit/record.hpp"

namespace mchmc {

using namespace detail;

namespace {

/// The item under this key, which is made at the first call.
template <class Key, class Item, class Make>
const Item& remembered(std::map<Key, Item>& known, const Key& key, Make make) {
  const auto found = known.find(key);
  return found != known.end() ? found->second : known.emplace(key, make()).first->second;
}

/// Finds a datum, and records that it has been read.
const NumberArray& read_datum(ModelRecord& record, const std::string& name) {
  if (!record.data) {
    throw InputError(
        fmt::format("the model reads '{}': give its data with --data (Job::data)", name));
  }
  if (const auto found = record.data->find(name); found != record.data->end()) {
    record.data_read.insert(name);
    return found->second;
  }
  // The name may stand in a row or a column that was left out.
  std::vector<std::string> names;
  Remarks remarks;
  for (const auto& [known, array] : *record.data) {
    names.push_back(known);
    remarks.add(array.remarks);
  }
  throw InputError(with_clues(fmt::format("the data has no '{}'; it has: {}", name, some_of(names)),
                              remarks.notes));
}

/// Two columns with one count of levels may index one vector. If either lacks a level, its own
/// alphabet can give a word the number that another word has in the other column.
void require_one_coding(ModelRecord& record, const std::string& name, int count) {
  const std::vector<std::string>& words = record.data->at(name).words;
  for (const std::string& other : record.columns_of_indices[count]) {
    const std::vector<std::string>& others = record.data->at(other).words;
    if (std::ssize(words) == count && std::ssize(others) == count) {
      continue;
    }
    for (auto word = words.begin(); word != words.end(); ++word) {
      const auto twin = std::find(others.begin(), others.end(), *word);
      if (twin != others.end() && twin - others.begin() != word - words.begin()) {
        throw InputError(fmt::format(
            "the word '{}' would be {} in '{}' and {} in '{}', as not all {} levels occur in both; "
            "give these columns as numbers from 1 to {}",
            *word, twin - others.begin(), other, word - words.begin(), name, count, count));
      }
    }
  }
  record.columns_of_indices[count].insert(name);
}

/// A column as indices from 0 into its own different words.
struct CodedColumn {
  std::vector<int> indices;
  std::vector<std::string> words;
};

/// Numbers become words, in the order of their size.
CodedColumn coded_column(const std::string& name, const NumberArray& array) {
  if (array.shape.size() > 1) {
    throw InputError(
        fmt::format("the datum '{}' must be a vector, not {}", name, describe(array.shape)));
  }
  if (!array.words.empty()) {
    return {std::vector<int>(array.values.begin(), array.values.end()), array.words};
  }
  require_finite_numbers(name, array);
  const std::set<double> different(array.values.begin(), array.values.end());
  const std::vector<double> levels(different.begin(), different.end());
  CodedColumn column;
  for (const double number : array.values) {
    const auto level = std::ranges::lower_bound(levels, number);
    column.indices.push_back(static_cast<int>(level - levels.begin()));
  }
  for (const double level : levels) {
    column.words.push_back(fmt::format("{}", level == 0 ? 0.0 : level));  // −0 is 0.
  }
  return column;
}

Integers indices_of_words(const std::string& name, const NumberArray& array, int count) {
  CodedColumn column = coded_column(name, array);
  if (std::ssize(column.words) > count) {
    throw InputError(fmt::format("the datum '{}' must have at most {} different words, not {}: {}",
                                 name, count, column.words.size(), some_of(column.words)));
  }
  return {std::move(column.indices), "'" + name + "'"};
}

Integers indices_of_numbers(const std::string& name, const Integers& from_one, int count) {
  std::vector<int> from_zero;
  for (const int index : from_one) {
    if (index < 1 || index > count) {
      throw InputError(fmt::format("the datum {}[{}] must be from 1 to {}, not {}", name,
                                   from_zero.size(), count, index));
    }
    from_zero.push_back(index - 1);
  }
  return {std::move(from_zero), from_one.name()};
}

Integers indices_into(const Model::Factor& factor, const std::string& name, CodedColumn column) {
  std::map<std::string_view, int> levels;
  for (int level = 0; level < factor.levels(); ++level) {
    levels.emplace(factor.words()[level], level);
  }
  for (int& index : column.indices) {
    const auto level = levels.find(column.words[index]);
    if (level == levels.end()) {
      throw InputError(fmt::format("the datum '{}' has '{}', which is no level of {}: {}", name,
                                   column.words[index], factor.name(), some_of(factor.words())));
    }
    index = level->second;
  }
  return {std::move(column.indices), "'" + name + "'"};
}

}  // namespace

bool Model::has_data(const std::string& name) const {
  return record_.data && record_.data->contains(name);
}

Value Model::data(const std::string& name) const {
  return remembered(record_.known_data, name, [&] {
    const NumberArray& array = read_datum(record_, name);
    if (!array.fault.empty()) {
      throw InputError(array.fault);
    }
    return constant(array.values, array.shape, name);
  });
}

Value Model::data(const std::string& name, const std::vector<int>& shape) const {
  const Value value = data(name);
  // R writes a vector of one entry as a scalar, and an empty list has no inner shape.
  if (value.shape() != shape && !(value.size() <= 1 && value.size() == size_of(shape))) {
    throw InputError(fmt::format("the datum '{}' must be {}, not {}", name, describe(shape),
                                 describe(value.shape())));
  }
  return reshaped(value, shape);
}

// Without this one, {} would be the size 0.
Value Model::data(const std::string& name, std::initializer_list<int> shape) const {
  return data(name, std::vector<int>(shape));
}

Value Model::data(const std::string& name, int size) const {
  return data(name, std::vector{size});
}

Value Model::data(const std::string& name, int rows, int columns) const {
  return data(name, std::vector{rows, columns});
}

int Model::integer(const std::string& name) const {
  return data(name, {}).integer();
}

Integers Model::integers(const std::string& name) const {
  return remembered(record_.known_integers, name, [&] {
    const Value numbers = data(name, data(name).size());
    std::vector<int> values(numbers.size());
    for (int i = 0; i < numbers.size(); ++i) {
      const double number = numbers[i].number();
      values[i] = constant({number}, {}, fmt::format("{}[{}]", name, i)).integer();
    }
    return Integers(std::move(values), "'" + name + "'");
  });
}

Integers Model::indices(const std::string& name, int count) const {
  return remembered(record_.known_indices, {name, count}, [&] {
    const NumberArray& array = read_datum(record_, name);
    if (array.words.empty()) {
      return indices_of_numbers(name, integers(name), count);
    }
    require_one_coding(record_, name, count);
    return indices_of_words(name, array, count);
  });
}

Model::Factor::Factor(const Integers& indices, std::vector<std::string> words)
    : Integers(indices),
      words_(std::make_shared<const std::vector<std::string>>(std::move(words))) {}

Model::Factor Model::factor(const std::string& name) const {
  return remembered(record_.known_factors, name, [&] {
    CodedColumn column = coded_column(name, read_datum(record_, name));
    require_one_coding(record_, name, static_cast<int>(column.words.size()));
    return Factor({std::move(column.indices), "'" + name + "'"}, std::move(column.words));
  });
}

Integers Model::indices(const std::string& name, const Factor& factor) const {
  return remembered(record_.known_levels, {name, factor.name()}, [&] {
    return indices_into(factor, name, coded_column(name, read_datum(record_, name)));
  });
}

}  // namespace mchmc
