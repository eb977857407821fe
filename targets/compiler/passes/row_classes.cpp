#include "targets/compiler/passes/row_classes.hpp"

#include <bit>
#include <map>
#include <set>
#include <tuple>

namespace mchmc::detail {
namespace {

/// It bounds the time, and the depth of the recursion in at_rows().
constexpr std::size_t kMostViewsInARow = 1024;

using ViewKey = std::tuple<const Node*, int, int>;

ViewKey key_of_view(const View& view) {
  return {view.node.get(), view.first, view.stride};
}

class RowPicker {
 public:
  explicit RowPicker(const std::vector<int>& rows) : rows_(rows) {}

  View picked(const View& view) {
    if (const auto found = picked_.find(key_of_view(view)); found != picked_.end()) {
      return found->second;
    }
    return picked_.emplace(key_of_view(view), pick(view)).first->second;
  }

 private:
  View pick(const View& view) {
    const Node& node = *view.node;
    const auto size = static_cast<int>(rows_.size());
    std::vector<View> inputs;
    if (view.stride != 0 && node.kind == Node::Kind::kPrimitive) {
      for (const View& input : node.inputs) {
        inputs.push_back(picked(part_of(input, view)));
      }
    } else if (view.stride != 0 && node.kind == Node::Kind::kProduct) {
      std::vector<int> entries;
      for (const int row : rows_) {
        for (int j = 0; j < node.detail; ++j) {
          entries.push_back(place_of(view, row) * node.detail + j);
        }
      }
      return product_view(gather(node.inputs[0], std::move(entries)), node.inputs[1], size,
                          node.detail);
    } else {
      return view.stride == 0 ? view : gather(view, rows_);
    }
    return view_of({node.kind, size, std::move(inputs), node.detail});
  }

  const std::vector<int>& rows_;
  std::map<ViewKey, View> picked_;
};

}  // namespace

// A million rows may all differ, so the classes are kept in an open hash table.
void RowClasses::split_by(const std::function<std::uint64_t(int)>& key_of) {
  const std::size_t mask = std::bit_ceil(2 * class_of_.size()) - 1;
  std::vector<int> table(mask + 1, -1);
  std::vector<std::pair<int, std::uint64_t>> keys;  // of each new class
  first_rows_.clear();
  for (int row = 0; row < std::ssize(class_of_); ++row) {
    const std::pair key(class_of_[row], key_of(row));
    std::size_t slot = mixed(mixed(key.second, 0), key.first) & mask;
    while (table[slot] >= 0 && keys[table[slot]] != key) {
      slot = (slot + 1) & mask;
    }
    if (table[slot] < 0) {
      table[slot] = count();
      keys.push_back(key);
      first_rows_.push_back(row);
    }
    class_of_[row] = table[slot];
  }
}

bool RowClasses::split_by_inputs_of(const View& view, int most) {
  const auto split_by_data = [&](const View& data) {
    split_by([&](int row) { return std::bit_cast<std::uint64_t>(constant_at(data, row)); });
  };
  std::set<ViewKey> seen;
  std::vector<View> waiting = {view};
  while (!waiting.empty() && count() <= most) {
    const View next = std::move(waiting.back());
    waiting.pop_back();
    const Node& node = *next.node;
    if (next.stride == 0 || !seen.insert(key_of_view(next)).second) {
      continue;
    }
    if (node.kind == Node::Kind::kConstant) {
      split_by_data(next);
    } else if (node.kind == Node::Kind::kGather) {
      split_by([&](int row) { return node.integers()[place_of(next, row)]; });
    } else if (node.kind == Node::Kind::kProduct) {
      const View& matrix = node.inputs[0];
      for (int j = 0; j < node.detail && count() <= most; ++j) {
        split_by_data(part_of({matrix.node, matrix.first + j, node.detail}, next));
      }
    } else if (node.kind == Node::Kind::kPrimitive && seen.size() <= kMostViewsInARow) {
      for (const View& input : node.inputs) {
        waiting.push_back(part_of(input, next));
      }
    } else {
      return false;
    }
  }
  return count() <= most;
}

View at_rows(const View& view, const std::vector<int>& rows) {
  return RowPicker(rows).picked(view);
}

}  // namespace mchmc::detail
