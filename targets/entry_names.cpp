#include "targets/entry_names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>

#include <mchmc/errors.hpp>
#include "targets/shapes.hpp"

namespace mchmc::detail {

std::string name_of_entry(const VariableInfo& variable, int flat_index) {
  return variable.name +
         subscript(variable.shape, flat_index, variable.first_index, variable.words);
}

EntryNames EntryNames::of(const std::vector<VariableInfo>& variables) {
  EntryNames names;
  for (const VariableInfo& variable : variables) {
    names.add(variable);
  }
  return names;
}

void EntryNames::add(VariableInfo variable, std::vector<std::string> suffixes) {
  const bool has_word_a_row =
      !variable.shape.empty() && std::ssize(variable.words) == variable.shape.front();
  if (!variable.words.empty() && !has_word_a_row) {
    throw InputError(fmt::format("'{}' is {}, and so cannot be reported by {} words", variable.name,
                                 describe(variable.shape), variable.words.size()));
  }
  const auto first = static_cast<int>(size());
  const int count = size_of(variable.shape) * static_cast<int>(suffixes.size());
  blocks.push_back({std::move(variable), std::move(suffixes), first, first + count});
}

const EntryNames::Block& EntryNames::block_of(int place) const {
  assert(place >= 0 && place < std::ssize(*this));
  return *std::ranges::upper_bound(blocks, place, {}, &Block::end);
}

std::string EntryNames::operator[](std::size_t place) const {
  const Block& block = block_of(static_cast<int>(place));
  const std::size_t within = place - block.first;
  const auto entry = static_cast<int>(within / block.suffixes.size());
  return name_of_entry(block.variable, entry) + block.suffixes[within % block.suffixes.size()];
}

std::vector<std::string> EntryNames::all() const {
  std::vector<std::string> names(size());
  for (std::size_t place = 0; place < names.size(); ++place) {
    names[place] = (*this)[place];
  }
  return names;
}

std::vector<std::string> EntryNames::at(const std::vector<int>& places) const {
  std::vector<std::string> names;
  names.reserve(places.size());
  for (const int place : places) {
    names.push_back((*this)[place]);
  }
  return names;
}

std::optional<std::string> TakenNames::claim(const VariableInfo& variable) {
  const std::string& name = variable.name;
  // A name with a bracket may be that of an entry of an earlier array.
  for (std::size_t bracket = name.find('['); bracket != std::string::npos;
       bracket = name.find('[', bracket + 1)) {
    if (const auto array = unspelt_.extract(name.substr(0, bracket))) {
      claim_entries(array.mapped());
    }
  }
  if (name.empty() || names_.contains(name)) {
    return name;
  }
  names_.insert(name);
  if (variable.shape.empty() && variable.words.empty()) {
    return std::nullopt;
  }

  const std::string start = name + '[';
  const auto next = names_.lower_bound(start);
  const bool may_clash = !variable.words.empty() || name.find('[') != std::string::npos ||
                         (next != names_.end() && next->starts_with(start));
  if (may_clash) {
    return claim_entries(variable);
  }
  unspelt_.emplace(name, variable);
  return std::nullopt;
}

std::optional<std::string> TakenNames::claim_entries(const VariableInfo& variable) {
  for (const std::string& entry : EntryNames::of({variable}).all()) {
    if (names_.contains(entry)) {
      return entry;
    }
    names_.insert(entry);
  }
  return std::nullopt;
}

}  // namespace mchmc::detail
