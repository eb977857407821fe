#include "host/files/data_files.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <map>

#include <mchmc/errors.hpp>
#include "host/files/in_file.hpp"
#include "host/files/json.hpp"
#include "host/files/npy.hpp"
#include "host/files/table.hpp"
#include "host/files/text.hpp"

namespace mchmc::detail {
namespace {

using Path = std::filesystem::path;

/// Stands in the place of a file, in messages.
constexpr const char* kInMemory = "Job::data_arrays";

bool is_numpy(const Path& file) {
  return extension_of(file) == ".npy" || extension_of(file) == ".npz";
}

ArraysInOrder read_numpy(const Path& file) {
  return extension_of(file) == ".npy" ? read_npy(file) : read_npz(file);
}

NamedArrays read_arrays(const Path& file, OtherFiles others) {
  if (!is_numpy(file)) {
    const bool is_json = others == OtherFiles::kJson || extension_of(file) == ".json";
    return is_json ? read_named_arrays(file) : read_named_columns(file);
  }
  NamedArrays arrays;
  for (auto& [name, array] : read_numpy(file)) {
    if (!arrays.try_emplace(name, std::move(array)).second) {
      arrays[name] = {{}, {}, fmt::format("{}: two arrays are named '{}'", file.string(), name)};
    }
  }
  return arrays;
}

/// Remembers which of the files each name came from.
class Origins {
 public:
  /// `file` is one of the caller's list, which may hold a path twice.
  void claim(const std::string& name, const Path& file) {
    const Path* first = files_.try_emplace(name, &file).first->second;
    if (first != &file && !name.empty()) {
      throw InputError(fmt::format("'{}' is in both {} and {}: rename or remove one", name,
                                   first->string(), file.string()));
    }
  }

 private:
  std::map<std::string, const Path*> files_;
};

/// A vector is one column.
NumberTable table_of(const std::string& name, NumberArray array) {
  require_finite_numbers(name, array);
  if (array.shape.empty() || array.shape.size() > 2 || array.values.empty()) {
    throw InputError(fmt::format("'{}' must be a vector or a matrix, and not empty", name));
  }
  const bool is_matrix = array.shape.size() == 2;
  NumberTable table = {{}, array.shape.front(), is_matrix ? array.shape.back() : 1, {}};
  for (int column = 0; column < table.columns; ++column) {
    table.column_names.push_back(is_matrix ? fmt::format("{}[:,{}]", name, column) : name);
  }
  table.remarks = remarks_on(name, array);
  table.values = std::move(array.values);
  return table;
}

/// Why they cannot be read as numbers. Throws InputError if a value stands for no word.
std::string fault_of_words(const std::string& name, const DataArray& array,
                           const std::string& label) {
  const auto count = static_cast<double>(array.words.size());
  if (count == 0) {
    return "";
  }
  for (const double value : array.values) {
    if (!(value >= 0 && value < count && value == std::floor(value))) {
      throw InputError(fmt::format("{}: '{}' has {} words, which count from 0, and the value {}",
                                   label, name, count, value));
    }
  }
  return count == 2 ? ""
                    : fmt::format("{}: '{}' has the words {}, and only two can stand for 0 and 1",
                                  label, name, some_of(array.words));
}

struct Part {
  std::string label;
  NumberTable table;
};

std::vector<Part> read_parts(const Path& file) {
  std::vector<Part> parts;
  if (!is_numpy(file)) {
    parts.push_back({file.string(), read_number_table(file)});
    return parts;
  }
  for (auto& entry : read_numpy(file)) {
    const auto convert = [&] { return table_of(entry.first, std::move(entry.second)); };
    parts.push_back({fmt::format("'{}'", entry.first), in_file(file, convert)});
  }
  if (parts.empty()) {
    throw InputError(file.string() + ": the file holds no array");
  }
  return parts;
}

NumberTable side_by_side(const std::vector<Part>& parts) {
  NumberTable whole = {{}, parts.front().table.rows, 0, {}};
  std::vector<std::string> labels;
  for (const auto& [label, table] : parts) {
    whole.remarks.add(table.remarks);
    if (table.rows != whole.rows) {
      throw InputError(with_clues(fmt::format("{} has {} rows, but {} has {}", parts.front().label,
                                              whole.rows, label, table.rows),
                                  whole.remarks.doubts));
    }
    labels.push_back(label);
    whole.columns += table.columns;
    whole.column_names.insert(whole.column_names.end(), table.column_names.begin(),
                              table.column_names.end());
    whole.column_names.resize(whole.columns);
  }
  for (int row = 0; row < whole.rows; ++row) {
    for (const Part& part : parts) {
      for (int column = 0; column < part.table.columns; ++column) {
        whole.values.push_back(part.table.at(row, column));
      }
    }
  }
  whole.remarks.notes.push_back(
      fmt::format("the table's columns are those of {}", fmt::join(labels, ", then ")));
  return whole;
}

}  // namespace

NamedArrays checked_arrays(const DataArrays& arrays, const std::string& label) {
  NamedArrays checked;
  for (const auto& [name, array] : arrays) {
    if (array.shape.empty() && array.values.empty()) {
      throw InputError(fmt::format(
          "{}: '{}' has no values. Data in memory is not stored with a run, so give it again",
          label, name));
    }
    double size = 1;
    for (const int length : array.shape) {
      size *= length < 0 ? NAN : static_cast<double>(length);
    }
    if (size != static_cast<double>(array.values.size())) {
      throw InputError(fmt::format("{}: '{}' has the shape [{}], which does not fit its {} values",
                                   label, name, fmt::join(array.shape, ", "), array.values.size()));
    }
    checked[name] = {array.shape, array.values, fault_of_words(name, array, label), array.words};
  }
  return checked;
}

NamedArrays read_data_arrays(const std::vector<Path>& files, OtherFiles others,
                             const DataArrays& in_memory) {
  NamedArrays all = checked_arrays(in_memory, kInMemory);
  Origins origins;
  const Path memory = kInMemory;
  for (const auto& [name, array] : all) {
    origins.claim(name, memory);
  }
  for (const Path& file : files) {
    NamedArrays arrays = read_arrays(file, others);
    for (const auto& [name, array] : arrays) {
      origins.claim(name, file);
    }
    all.merge(arrays);
  }
  return all;
}

NumberTable read_data_table(const std::vector<Path>& files, const DataArrays& in_memory) {
  std::vector<Part> parts;
  Origins origins;
  for (const Path& file : files) {
    for (Part& part : read_parts(file)) {
      for (const std::string& name : part.table.column_names) {
        origins.claim(name, file);
      }
      parts.push_back(std::move(part));
    }
  }
  const Path memory = kInMemory;
  for (auto& [name, array] : checked_arrays(in_memory, kInMemory)) {
    origins.claim(name, memory);
    parts.push_back({fmt::format("'{}'", name), table_of(name, std::move(array))});
  }
  return parts.size() == 1 ? std::move(parts.front().table) : side_by_side(parts);
}

}  // namespace mchmc::detail
