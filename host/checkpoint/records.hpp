#pragma once

#include <map>
#include <string>
#include <string_view>

namespace mchmc::detail {

/// One named value of a checkpoint that has been read.
struct Record {
  char type;  // 't' for text, 'f' for floats or 'd' for doubles
  std::string_view bytes;
};

/// By their names, whose parts are joined by dots.
using Records = std::map<std::string, Record>;

/// Takes out the record of this name, and those of its parts.
inline Records extract_records(Records& records, const std::string& name) {
  Records extracted;
  auto next = records.lower_bound(name);
  while (next != records.end() && next->first.starts_with(name)) {
    const auto record = next++;
    if (record->first == name || record->first[name.size()] == '.') {
      extracted.insert(records.extract(record));
    }
  }
  return extracted;
}

}  // namespace mchmc::detail
