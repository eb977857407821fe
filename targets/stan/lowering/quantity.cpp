#include "targets/stan/lowering/quantity.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>

#include <mchmc/kit/functions.hpp>

namespace mchmc::detail::stan {
namespace {

[[noreturn]] void throw_not_known() {
  throw NotKnown("this must follow from the data alone, but it depends on a parameter");
}

}  // namespace

Quantity::Quantity(const Value& value) : shape_(value.shape()), whole_{view_of(value)} {}

Quantity Quantity::of_numbers(std::vector<double> numbers, std::vector<int> shape) {
  return shape.empty() ? Quantity(numbers[0]) : constant(std::move(numbers), std::move(shape));
}

Quantity Quantity::filled(double number, std::vector<int> shape) {
  size_of(shape);  // for its error
  Quantity result(number);
  result.shape_ = std::move(shape);
  return result;
}

Quantity Quantity::tuple(std::vector<Quantity> parts, std::vector<int> array_shape) {
  Quantity result;
  result.shape_ = std::move(array_shape);
  result.parts_ = std::move(parts);
  return result;
}

Quantity Quantity::stacked(const std::vector<Quantity>& items) {
  std::vector<int> shape = items.front().shape();
  for (const Quantity& item : items) {
    if (item.shape() != shape) {
      throw InputError(fmt::format("the elements must have one size, not {} and {}",
                                   size_text(shape), size_text(item.shape())));
    }
  }
  shape.insert(shape.begin(), static_cast<int>(items.size()));
  if (items.front().is_tuple()) {
    std::vector<Quantity> parts;
    for (std::size_t k = 0; k < items.front().parts_.size(); ++k) {
      std::vector<Quantity> of_items(items.size());
      std::ranges::transform(items, of_items.begin(),
                             [&](const Quantity& item) { return item.parts_[k]; });
      parts.push_back(stacked(of_items));
    }
    return tuple(std::move(parts), std::move(shape));
  }
  Quantity result = filled(0, std::move(shape));
  std::vector<int> places(items.front().size());
  for (std::size_t i = 0; i < items.size(); ++i) {
    std::iota(places.begin(), places.end(), static_cast<int>(i * places.size()));
    result.write(places, items[i]);
  }
  return result;
}

bool Quantity::is_known() const {
  if (is_tuple()) {
    return std::ranges::all_of(parts_, &Quantity::is_known);
  }
  return written_ ? written_->varying == 0 : !whole_.varies() || size() == 0;
}

double Quantity::number() const {
  if (whole_.varies()) {
    throw_not_known();
  }
  return whole_.view.node ? constant_at(whole_.view, 0) : whole_.number;
}

std::vector<double> Quantity::numbers() const {
  if (!is_known()) {
    throw_not_known();
  }
  std::vector<double> result(size());
  for (int i = 0; i < std::ssize(result); ++i) {
    const Entry& held = written_ ? written_->entries[i] : whole_;
    result[i] = held.view.node ? constant_at(held.view, written_ ? 0 : i) : held.number;
  }
  return result;
}

Value Quantity::value() const {
  if (!written_) {
    return ValueAccess::make(whole_.view.node ? whole_.view : number_view(whole_.number), shape_);
  }
  if (!written_->joined) {
    written_->joined = joined(written_->entries, shape_);
  }
  return *written_->joined;
}

Quantity::Entry Quantity::entry(int place) const {
  if (written_) {
    return written_->entries[place];
  }
  return whole_.view.node ? Entry{repeated(whole_.view, place)} : whole_;
}

// All known numbers share one node, so that the result is at most a gather from a few nodes.
Value Quantity::joined(const std::vector<Entry>& entries, std::vector<int> shape) {
  std::vector<double> numbers;
  for (const Entry& entry : entries) {
    if (!entry.varies()) {
      numbers.push_back(entry.view.node ? constant_at(entry.view, 0) : entry.number);
    }
  }
  if (numbers.size() == entries.size()) {
    return constant(std::move(numbers), std::move(shape));
  }
  const View known = numbers_view(std::move(numbers));
  std::vector<Slice> slices;
  slices.reserve(entries.size());
  int next_known = 0;
  for (const Entry& entry : entries) {
    slices.push_back({entry.varies() ? entry.view : repeated(known, next_known++), 1});
  }
  return ValueAccess::make(join(slices), std::move(shape));
}

Quantity Quantity::block(int first, std::vector<int> shape) const {
  Quantity result;
  result.shape_ = std::move(shape);
  const int count = result.size();
  if (count == 0) {
    return result;
  }
  if (result.shape_.empty()) {
    result.whole_ = entry(first);
  } else if (written_) {
    const auto begin = written_->entries.begin() + first;
    result.written_ = std::make_shared<Written>(Written{{begin, begin + count}});
    result.written_->varying = static_cast<int>(
        std::count_if(begin, begin + count, [](const Entry& each) { return each.varies(); }));
  } else {
    result.whole_ = whole_;
    result.whole_.view.first = place_of(whole_.view, first);
  }
  return result;
}

Quantity Quantity::entries_at(std::vector<int> places, std::vector<int> shape) const {
  if (shape.empty()) {
    return block(places[0]);
  }
  if (!written_ || (std::ssize(places) >= size() && !places.empty())) {
    return gathered(value(), std::move(places), std::move(shape));
  }
  std::vector<Entry> entries;
  entries.reserve(places.size());
  for (const int place : places) {
    entries.push_back(written_->entries[place]);
  }
  return joined(entries, std::move(shape));
}

void Quantity::write(const std::vector<int>& places, const Quantity& source) {
  if (shape_.empty()) {
    whole_ = source.entry(0);
    return;
  }
  if (!written_) {
    Written all = {std::vector<Entry>(size()), whole_.varies() ? size() : 0};
    for (int i = 0; i < std::ssize(all.entries); ++i) {
      all.entries[i] = entry(i);
    }
    written_ = std::make_shared<Written>(std::move(all));
    whole_ = {};
  } else if (written_.use_count() > 1) {
    written_ = std::make_shared<Written>(*written_);
  }
  written_->joined.reset();
  for (int i = 0; i < std::ssize(places); ++i) {
    Entry& held = written_->entries[places[i]];
    written_->varying -= held.varies() ? 1 : 0;
    held = source.entry(i);
    written_->varying += held.varies() ? 1 : 0;
  }
}

std::string size_text(const std::vector<int>& shape) {
  return shape.empty() ? "a scalar" : fmt::format("{}", fmt::join(shape, " x "));
}

}  // namespace mchmc::detail::stan
