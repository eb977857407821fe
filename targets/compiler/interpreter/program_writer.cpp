#include "targets/compiler/interpreter/program_writer.hpp"

#include <bit>

#include <mchmc/errors.hpp>

namespace mchmc::detail {

int ProgramWriter::next_place(std::size_t used, std::size_t added) {
  constexpr std::size_t kMostNumbers = 1'000'000'000;
  if (used + added > kMostNumbers) {
    throw InputError("the model's data and instructions exceed a billion numbers");
  }
  return static_cast<int>(used);
}

Place ProgramWriter::place_of(double number) {
  std::vector<double>& reals = program_.reals;
  const auto [entry, is_new] =
      numbers_.try_emplace(std::bit_cast<std::uint64_t>(number), next_place(reals.size(), 1));
  if (is_new) {
    reals.push_back(number);
  }
  return {Space::kConstants, entry->second};
}

Place ProgramWriter::place_of(const Access& access) {
  const Buffer& buffer = procedure_->buffers[access.buffer];
  int first = buffer.first;
  if (buffer.data) {
    std::vector<double>& reals = program_.reals;
    const auto [entry, is_new] =
        data_.try_emplace(buffer.data, next_place(reals.size(), buffer.size));
    if (is_new) {
      reals.insert(reals.end(), buffer.data->numbers().begin(), buffer.data->numbers().end());
    }
    first = entry->second;
  }
  if (access.table != kAbsent) {
    return {buffer.space, first, 1, 0};
  }
  return {buffer.space, first + access.first, access.stride, access.stride};
}

int ProgramWriter::first_of_table(int table) {
  const auto [entry, is_new] = tables_.try_emplace(procedure_->tables[table]);
  if (is_new) {
    entry->second = append(entry->first);
  }
  return entry->second;
}

}  // namespace mchmc::detail
