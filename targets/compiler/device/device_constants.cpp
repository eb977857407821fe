#include "targets/compiler/device/device_constants.hpp"

#include <fmt/format.h>

#include <bit>
#include <numeric>

#include <mchmc/errors.hpp>
#include "targets/compiler/generator/statement_text.hpp"

namespace mchmc::detail {
namespace {

template <class Item>
int append_aligned(std::vector<Item>& all, const std::vector<Item>& items) {
  constexpr std::size_t kMostConstants = 2'000'000'000;
  if (all.size() + items.size() > kMostConstants) {
    throw RunError("the model's data is too large for a compiled kernel");
  }
  const auto used = static_cast<int>(all.size());
  const int first = items.size() > 1 ? padded(used) : used;
  all.resize(first);
  all.insert(all.end(), items.begin(), items.end());
  return first;
}

}  // namespace

int DeviceConstants::append(const std::vector<double>& reals) {
  return append_aligned(program_.reals, reals);
}

int DeviceConstants::append(const std::vector<int>& integers) {
  return append_aligned(program_.integers, integers);
}

std::string DeviceConstants::number(double value) {
  if (is_literal(value)) {
    return fmt::format("V({})", value);
  }
  const auto [place, is_new] = numbers_.try_emplace(std::bit_cast<std::uint64_t>(value));
  if (is_new) {
    place->second = append(std::vector{value});
  }
  return fmt::format("reals[{}]", place->second);
}

std::string DeviceConstants::datum(const Buffer& buffer, int entry) {
  const int place = buffer.first + entry;
  return fmt::format("reals[{}]", remembered({place}, [&] { return append_given({place}); }));
}

int DeviceConstants::whole(const Buffer& buffer) {
  return remembered({buffer.first, buffer.size}, [&] {
    std::vector<int> places(buffer.size);
    std::iota(places.begin(), places.end(), buffer.first);
    return append_given(places);
  });
}

int DeviceConstants::column(const Procedure& procedure, const Access& access,
                            const RowSchedule& schedule) {
  const Buffer& buffer = procedure.buffers[access.buffer];
  const auto entry = [&](int row) { return entry_in_row(procedure, access, row); };
  return remembered(source_of(procedure, access, schedule), [&] {
    if (buffer.space != Space::kConstants) {
      return append(schedule.in_slots(entry));
    }
    return append_given(
        schedule.in_slots([&](int row) { return buffer.first + entry(row); }, kAbsent));
  });
}

int DeviceConstants::matrix(const Procedure& procedure, const Statement& product,
                            const RowSchedule& schedule, int filled) {
  const int columns = product.detail;
  const std::size_t stride = padded(schedule.slots);
  Source source = source_of(procedure, product.matrix, schedule);
  source.insert(source.end(), {columns, filled});
  return remembered(source, [&] {
    std::vector<double> entries(filled * stride);
    for (int slot = 0; slot < schedule.slots; ++slot) {
      if (const int row = schedule.row_at(slot); row != kAbsent) {
        const int first = procedure.buffers[product.matrix.buffer].first +
                          entry_in_row(procedure, product.matrix, row);
        for (int j = 0; j < columns; ++j) {
          const bool is_in_quad = j < filled / 4 * 4;
          const std::size_t place =
              is_in_quad ? 4 * (j / 4 * stride + slot) + j % 4 : j * stride + slot;
          entries[place] = given_[first + j];
        }
      }
    }
    return append(entries);
  });
}

int DeviceConstants::append_given(const std::vector<int>& places) {
  std::vector<double> entries;
  entries.reserve(places.size());
  for (const int place : places) {
    entries.push_back(place == kAbsent ? 0 : given_[place]);
  }
  const int first = append(entries);
  for (int i = 0; i < std::ssize(places); ++i) {
    if (places[i] != kAbsent && places[i] < setting_count_) {
      program_.settings.emplace_back(first + i, places[i]);
    }
  }
  return first;
}

int DeviceConstants::remembered(const Source& source, const std::function<int()>& make) {
  const auto [place, is_new] = arrays_.try_emplace(source);
  if (is_new) {
    place->second = make();
  }
  return place->second;
}

DeviceConstants::Source DeviceConstants::source_of(const Procedure& procedure, const Access& access,
                                                   const RowSchedule& schedule) {
  const Buffer& buffer = procedure.buffers[access.buffer];
  return {buffer.space == Space::kConstants ? buffer.first : kAbsent,
          access.first,
          access.stride,
          access.table == kAbsent ? kAbsent : number_of_list(procedure.tables[access.table]),
          schedule.slots,
          number_of_list(schedule.sorted_rows)};
}

int DeviceConstants::number_of_list(const std::vector<int>& list) {
  return lists_.try_emplace(list, static_cast<int>(lists_.size())).first->second;
}

}  // namespace mchmc::detail
