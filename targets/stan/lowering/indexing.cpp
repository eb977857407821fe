#include "targets/stan/lowering/indexing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "targets/stan/lowering/errors.hpp"
#include "targets/stan/lowering/masks.hpp"

namespace mchmc::detail::stan {
namespace {

bool is_single(const Subscript& subscript) {
  return !subscript.is_range && subscript.value.shape().empty();
}

bool is_single_and_varying(const Subscript& subscript) {
  return is_single(subscript) && !subscript.value.is_known();
}

/// From 0.
int position_of(double index, int length, const Subscript& subscript, std::string_view name) {
  if (index >= 1 && index <= length) {
    return static_cast<int>(index) - 1;
  }
  const std::string cause =
      index == kUnassignedInt
          ? fmt::format("this index into '{}' has not been given a value", name)
          : fmt::format("the index {} is out of range: '{}' has {} here", index, name,
                        length == 0 ? "none" : fmt::format("1 to {}", length));
  throw Rejection(located(subscript.at, cause), Rejection::Cause::kIndex);
}

std::vector<int> positions_of(const Subscript& subscript, int length, std::string_view name) {
  std::vector<int> positions;
  if (!subscript.is_range) {
    for (const double index : subscript.value.numbers()) {
      positions.push_back(position_of(index, length, subscript, name));
    }
    return positions;
  }
  const int first = subscript.value.integer();
  const int last = subscript.last.value_or(length);
  if (first <= last) {
    const int begin = position_of(first, length, subscript, name);
    positions.resize(position_of(last, length, subscript, name) - begin + 1);
    std::iota(positions.begin(), positions.end(), begin);
  }
  return positions;
}

struct Selection {
  std::vector<int> shape = {};
  int first = 0;
  std::optional<std::vector<int>> places = {};  // unless they are adjacent

  std::vector<int> all_places() const {
    std::vector<int> adjacent(places ? 0 : size_of(shape));
    std::iota(adjacent.begin(), adjacent.end(), first);
    return places ? *places : adjacent;
  }
};

/// For each of the places, the places of these positions along the next axis.
std::vector<int> along_next_axis(const std::vector<int>& places, const std::vector<int>& positions,
                                 int length) {
  std::vector<int> result;
  result.reserve(size_of({static_cast<int>(places.size()), static_cast<int>(positions.size())}));
  for (const int place : places) {
    for (const int position : positions) {
      result.push_back(place * length + position);
    }
  }
  return result;
}

Selection selection_of(const std::vector<int>& shape, std::span<const Subscript> subscripts,
                       std::string_view name) {
  Selection selection;
  for (std::size_t axis = 0; axis < shape.size(); ++axis) {
    const int length = shape[axis];
    const Subscript* subscript = axis < subscripts.size() ? &subscripts[axis] : nullptr;
    if (!selection.places && (subscript == nullptr || is_single(*subscript))) {
      selection.first *= length;
      if (subscript == nullptr) {
        selection.shape.push_back(length);
      } else {
        selection.first += position_of(subscript->value.number(), length, *subscript, name);
      }
      continue;
    }
    const Subscript all = {{}, 1, true};
    const std::vector<int> positions =
        positions_of(subscript != nullptr ? *subscript : all, length, name);
    selection.places =
        along_next_axis(selection.places.value_or(std::vector{selection.first}), positions, length);
    if (subscript == nullptr || !is_single(*subscript)) {
      selection.shape.push_back(static_cast<int>(positions.size()));
    }
  }
  return selection;
}

/// Calls visit(subscripts, mask) with each value that the first varying index may have.
template <class Visit>
void for_each_value(const Quantity& whole, std::span<const Subscript> subscripts,
                    std::string_view name, Visit visit) {
  const auto axis = std::ranges::find_if(subscripts, is_single_and_varying) - subscripts.begin();
  std::vector<Subscript> known(subscripts.begin(), subscripts.end());
  const Value index = subscripts[axis].value.value();
  position_of(1, whole.shape()[axis], subscripts[axis], name);  // The axis must not be empty.
  for (int candidate = 1; candidate <= whole.shape()[axis]; ++candidate) {
    known[axis].value = candidate;
    visit(known, mask_of_equality(index, candidate));
  }
}

void require_same_size(const std::vector<int>& wanted, const Quantity& source) {
  if (source.shape() != wanted && (source.size() > 0 || size_of(wanted) > 0)) {
    throw InputError(fmt::format("the sizes differ: the left side has {}, and the right side {}",
                                 size_text(wanted), size_text(source.shape())));
  }
}

}  // namespace

Quantity part_at(const Quantity& whole, std::span<const Subscript> subscripts,
                 std::string_view name) {
  if (subscripts.empty()) {
    return whole;
  }
  if (std::ranges::any_of(subscripts, is_single_and_varying)) {
    std::optional<Quantity> result;
    for_each_value(whole, subscripts, name, [&](const auto& known, const Quantity& mask) {
      const Quantity part = part_at(whole, known, name);
      result = result ? merged(mask, part, *result) : part;
    });
    return result.value_or(0);
  }
  Selection selection = selection_of(whole.shape(), subscripts, name);
  if (whole.is_tuple()) {
    std::vector<Quantity> parts;
    for (const Quantity& part : whole.parts()) {
      parts.push_back(part_at(part, subscripts, name));
    }
    return Quantity::tuple(std::move(parts), std::move(selection.shape));
  }
  return selection.places
             ? whole.entries_at(std::move(*selection.places), std::move(selection.shape))
             : whole.block(selection.first, std::move(selection.shape));
}

void write_part(Quantity& whole, std::span<const Subscript> subscripts, const Quantity& source,
                const Quantity& mask, std::string_view name) {
  if (whole.is_tuple()) {
    require_same_size(part_at(whole, subscripts, name).shape(), source);
    for (std::size_t k = 0; k < whole.parts().size(); ++k) {
      write_part(whole.parts()[k], subscripts, source.parts()[k], mask, name);
    }
  } else if (subscripts.empty()) {
    // As in Stan, an empty variable takes a value of any size.
    if (whole.size() > 0) {
      require_same_size(whole.shape(), source);
    }
    whole = source.size() > 0 ? merged(mask, source, whole) : source;
  } else if (std::ranges::any_of(subscripts, is_single_and_varying)) {
    for_each_value(whole, subscripts, name, [&](const auto& known, const Quantity& is_chosen) {
      write_part(whole, known, source, intersection_of(mask, is_chosen), name);
    });
  } else {
    const Selection selection = selection_of(whole.shape(), subscripts, name);
    require_same_size(selection.shape, source);
    if (source.size() > 0) {
      whole.write(
          selection.all_places(),
          mask.is_known() ? source : merged(mask, source, part_at(whole, subscripts, name)));
    }
  }
}

}  // namespace mchmc::detail::stan
