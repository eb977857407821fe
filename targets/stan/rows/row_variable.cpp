#include "targets/stan/rows/row_variable.hpp"

#include <algorithm>
#include <unordered_map>

namespace mchmc::detail::stan {
namespace {

/// An entry of a map costs about as much as so many of a vector.
constexpr std::size_t kCostOfSparseEntry = 16;

void require_order(double earlier, double later) {
  if (later < earlier) {
    throw NotByRows();
  }
}

}  // namespace

Quantity in_rows(const Quantity& values, std::size_t count) {
  if (!values.shape().empty()) {
    return values;
  }
  return ValueAccess::make(repeated(view_of(values.value())), {static_cast<int>(count)});
}

RowVariable::RowVariable(Quantity entries, std::vector<int> shape_of_copy, int its_level)
    : shape(std::move(shape_of_copy)), level(its_level), entries_(std::move(entries)) {}

RowVariable::LastUses& RowVariable::last_uses_of(int place, std::size_t access_count) {
  if (all_last_uses_.empty()) {
    const auto size = static_cast<std::size_t>(entries_.size());
    if ((last_uses_.size() + access_count) * kCostOfSparseEntry < size) {
      return last_uses_[place];
    }
    all_last_uses_.resize(size);
    for (const auto& [known, uses] : last_uses_) {
      all_last_uses_[known] = uses;
    }
  }
  return all_last_uses_[place];
}

Quantity RowVariable::read(const Accesses& accesses) {
  const auto& [places, times] = accesses;
  for (std::size_t i = 0; i < places.size(); ++i) {
    LastUses& last = last_uses_of(places[i], places.size());
    require_order(std::max(last.write, last.addition), times[i]);
    last.read = std::max(last.read, times[i]);
  }
  return entries_.entries_at(places, {static_cast<int>(places.size())});
}

void RowVariable::write(const Accesses& accesses, const Quantity& values) {
  const auto& [places, times] = accesses;
  for (std::size_t i = 0; i < places.size(); ++i) {
    LastUses& last = last_uses_of(places[i], places.size());
    require_order(std::max({last.read, last.write, last.addition}), times[i]);
    last.write = times[i];
  }
  overwrite(places, in_rows(values, places.size()));
}

void RowVariable::add(const Accesses& accesses, const Quantity& values) {
  const auto& [places, times] = accesses;
  std::unordered_map<int, int> numbers;
  std::vector<int> distinct;
  std::vector<int> totals;  // to which each access adds
  for (std::size_t i = 0; i < places.size(); ++i) {
    LastUses& last = last_uses_of(places[i], places.size());
    require_order(std::max(last.read, last.write), times[i]);
    last.addition = std::max(last.addition, times[i]);
    const auto [entry, is_new] = numbers.try_emplace(places[i], static_cast<int>(distinct.size()));
    if (is_new) {
      distinct.push_back(places[i]);
    }
    totals.push_back(entry->second);
  }
  const auto count = static_cast<int>(distinct.size());
  Value added = in_rows(values, places.size()).value();
  if (count < added.size()) {
    totals.resize(count > 1 ? totals.size() : 0);
    added = value_of({Node::Kind::kSum, count, {view_of(added)}, added.size(), {std::move(totals)}},
                     {count});
  }
  overwrite(distinct, entries_.entries_at(distinct, {count}).value() + added);
}

void RowVariable::remember(const std::vector<int>& places) {
  if (level > 0 || before_many_writes_) {
    return;
  }
  if ((overwritten_.size() + places.size()) * kCostOfSparseEntry >=
      static_cast<std::size_t>(entries_.size())) {
    before_many_writes_ = entries_;
    return;
  }
  for (const int place : places) {
    overwritten_.emplace_back(place, entries_.block(place));
  }
}

Quantity RowVariable::take_back() {
  Quantity entries = std::move(before_many_writes_).value_or(std::move(entries_));
  for (auto earlier = overwritten_.rbegin(); earlier != overwritten_.rend(); ++earlier) {
    entries.write({earlier->first}, earlier->second);
  }
  return entries;
}

void RowVariable::overwrite(const std::vector<int>& places, const Quantity& values) {
  remember(places);
  // Where all entries are new, they are a whole value, and the old ones need not be taken apart.
  if (std::ssize(places) >= entries_.size()) {
    std::vector<int> sources(entries_.size(), -1);
    for (int i = 0; i < std::ssize(places); ++i) {
      sources[places[i]] = i;
    }
    if (std::ranges::count(sources, -1) == 0) {
      entries_ = values.entries_at(std::move(sources), entries_.shape());
      return;
    }
  }
  entries_.write(places, values);
}

}  // namespace mchmc::detail::stan
