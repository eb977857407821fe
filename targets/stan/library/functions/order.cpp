// Extremes, sorting, ranks and quantiles.

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "targets/stan/library/functions/table.hpp"

namespace mchmc::detail::stan::functions {
namespace {

/// The network for so many entries that vary has 78 stages, each of which keeps a copy of them.
constexpr int kMostSortedByNetwork = 4096;

enum class Direction { kAscending, kDescending };

Value lesser_of(const Value& a, const Value& b) {
  return select(b < a, b, select(b <= HUGE_VAL, a, b));
}

/// The entry that sorting would put first. A NaN wins over any number.
template <Direction Order>
Quantity extreme_entry(const Call& call) {
  constexpr bool kIsLeast = Order == Direction::kAscending;
  const Quantity& entries = call.arguments[0];
  if (entries.size() == 0 && call.types[0].base == Base::kInt) {
    throw InputError("an array of ints must have at least one element");
  }
  if (!entries.is_known()) {
    return folded_in_pairs(flattened(call[0]), kIsLeast ? lesser_of : greater_of);
  }
  double extreme = kIsLeast ? HUGE_VAL : -HUGE_VAL;
  for (const double x : entries.numbers()) {
    if (std::isnan(x) || (kIsLeast ? x < extreme : x > extreme)) {
      extreme = x;
    }
  }
  return extreme;
}

struct Sorted {
  Quantity entries;
  Quantity indices;  // from 1, and rising among equal entries
};

Sorted sorted_numbers(const std::vector<double>& numbers, Direction order) {
  std::vector<int> places(numbers.size());
  std::iota(places.begin(), places.end(), 0);
  std::ranges::stable_sort(places, [&](int a, int b) {
    return order == Direction::kAscending ? numbers[a] < numbers[b] : numbers[a] > numbers[b];
  });
  const std::vector<int> shape = {static_cast<int>(numbers.size())};
  return {tabulated(shape, [&](int i) { return numbers[places[i]]; }),
          tabulated(shape, [&](int i) { return places[i] + 1; })};
}

/// Batcher's bitonic network, in the form in which all comparisons point one way. A place whose
/// partner lies past the end then keeps its entry. Only the indices need ties to be broken.
Sorted sorted_by_network(Value entries, Direction order, bool breaks_ties) {
  const int count = entries.size();
  Value indices = counting_from(1, count);
  const auto exchange = [&](int mask) {
    const auto partner = [&](int i) { return (i ^ mask) < count ? i ^ mask : i; };
    const auto earlier = [&](int i) { return std::min(i, partner(i)); };
    const auto later = [&](int i) { return std::max(i, partner(i)); };
    Value lesser = rearranged(entries, {count}, earlier);
    Value greater = rearranged(entries, {count}, later);
    if (order == Direction::kDescending) {
      std::swap(lesser, greater);
    }
    Condition swaps = greater < lesser;
    if (breaks_ties) {
      const Condition is_crossed =
          rearranged(indices, {count}, later) < rearranged(indices, {count}, earlier);
      swaps = select(is_crossed, indicator(greater <= lesser), indicator(swaps)) > 0;
      indices = select(swaps, rearranged(indices, {count}, partner), indices);
    }
    entries = select(swaps, rearranged(entries, {count}, partner), entries);
  };
  for (int run = 1; run < count; run *= 2) {
    exchange(2 * run - 1);
    for (int gap = run / 2; gap > 0; gap /= 2) {
      exchange(gap);
    }
  }
  return {entries, indices};
}

Sorted sorted_argument(const Call& call, Direction order, bool breaks_ties) {
  const Quantity& entries = call.arguments[0];
  call.effects.require(call[0] <= HUGE_VAL, "the elements must not be NaN");
  if (entries.is_known()) {
    return sorted_numbers(entries.numbers(), order);
  }
  if (entries.size() > kMostSortedByNetwork) {
    throw NotKnown(
        fmt::format("at most {} elements that depend on a parameter can be sorted, not {}",
                    kMostSortedByNetwork, entries.size()));
  }
  return sorted_by_network(call[0], order, breaks_ties);
}

template <Direction Order>
Quantity sorted_entries(const Call& call) {
  return sorted_argument(call, Order, false).entries;
}

template <Direction Order>
Quantity sorted_indices(const Call& call) {
  return sorted_argument(call, Order, true).indices;
}

Quantity rank_of_entry(const Call& call) {
  const int index = known_integer(call, 1, "the index");
  if (index < 1 || index > call.shape(0)[0]) {
    throw InputError(
        fmt::format("the index must lie from 1 to {}, but is {}", call.shape(0)[0], index));
  }
  return sum(indicator(call[0] < call[0][index - 1]));
}

/// By linear interpolation, with the least entry at 0 and the greatest at 1.
Quantity sample_quantiles(const Call& call) {
  const std::vector<double> levels = known_numbers(call, 1, "the probability");
  const int count = count_of_sample(call);
  const Quantity sorted = sorted_entries<Direction::kAscending>(call);
  std::vector<Quantity> quantiles;
  for (const double level : levels) {
    if (!(level >= 0 && level <= 1)) {
      throw InputError(fmt::format("the probability must lie from 0 to 1, but is {}", level));
    }
    const double position = level * (count - 1);
    const int below = static_cast<int>(position);
    const double share = position - below;
    const Value low = sorted.block(below).value();
    quantiles.emplace_back(share > 0 ? (1 - share) * low + share * sorted.block(below + 1).value()
                                     : low);
  }
  if (quantiles.empty()) {
    return Quantity::filled(0, {0});
  }
  return call.shape(1).empty() ? quantiles[0] : Quantity::stacked(quantiles);
}

}  // namespace

void add_order_statistics(Library& library) {
  using enum Direction;
  constexpr const char* kExtreme = "int(int[]); real(real[]|vector|row_vector|matrix)";
  constexpr const char* kOfPair = "int(int, int); real(real, real)";
  constexpr const char* kEntries = "$1(real[]|vector|row_vector)";
  constexpr const char* kIndices = "int[](real[]|vector|row_vector)";
  const auto lesser = [](const Call& call) { return mchmc::fmin(call[0], call[1]); };
  const auto greater = [](const Call& call) { return mchmc::fmax(call[0], call[1]); };
  library.add("min", entrywise(kOfPair, lesser, exactly<std::fmin>));
  library.add("max", entrywise(kOfPair, greater, exactly<std::fmax>));
  library.add("min", {kExtreme, extreme_entry<kAscending>});
  library.add("max", {kExtreme, extreme_entry<kDescending>});
  library.add("sort_asc", {kEntries, sorted_entries<kAscending>});
  library.add("sort_desc", {kEntries, sorted_entries<kDescending>});
  library.add("sort_indices_asc", {kIndices, sorted_indices<kAscending>});
  library.add("sort_indices_desc", {kIndices, sorted_indices<kDescending>});
  library.add("rank", {"int(real[]|vector|row_vector, int)", rank_of_entry});
  library.add("quantile",
              {"real(real[]|vector|row_vector, real); real[](real[]|vector|row_vector, real[])",
               sample_quantiles});
}

}  // namespace mchmc::detail::stan::functions
