#include "targets/data.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include <mchmc/errors.hpp>
#include "targets/shapes.hpp"

namespace mchmc::detail {
namespace {

constexpr std::size_t kMostShown = 30;

void append_new(std::vector<std::string>& lines, const std::vector<std::string>& others) {
  for (const std::string& line : others) {
    if (std::find(lines.begin(), lines.end(), line) == lines.end()) {
      lines.push_back(line);
    }
  }
}

std::string coding_note(const std::string& name, const std::vector<std::string>& words,
                        int first_index) {
  std::string note = fmt::format("the words of '{}' are numbered: ", name);
  for (std::size_t i = 0; i < std::min(words.size(), kMostShown); ++i) {
    note += fmt::format("{}{} = {}", i == 0 ? "" : ", ", words[i], first_index + i);
  }
  if (words.size() > kMostShown) {
    note += fmt::format(", ...; all {} are under \"codings\" in the summary's JSON", words.size());
  }
  return note;
}

}  // namespace

void Remarks::add(const Remarks& others) {
  codings.insert(others.codings.begin(), others.codings.end());
  append_new(notes, others.notes);
  append_new(doubts, others.doubts);
}

Remarks remarks_on(const std::string& name, const NumberArray& array, int first_index) {
  Remarks remarks = array.remarks;
  if (!array.words.empty()) {
    remarks.codings[name] = array.words;
    remarks.notes.push_back(coding_note(name, array.words, first_index));
  }
  return remarks;
}

std::string first_non_finite(const std::string& name, const NumberArray& array, int first_index) {
  const auto is_finite = [](double value) { return std::isfinite(value); };
  const auto entry = std::find_if_not(array.values.begin(), array.values.end(), is_finite);
  if (entry == array.values.end()) {
    return "";
  }
  const char* infinity = *entry > 0 ? "Inf" : "-Inf";
  const auto index = static_cast<int>(entry - array.values.begin());
  return fmt::format("{}{} is {}", name, subscript(array.shape, index, first_index),
                     std::isnan(*entry) ? "NaN" : infinity);
}

void require_finite_numbers(const std::string& name, const NumberArray& array) {
  if (!array.fault.empty()) {
    throw InputError(with_clues(array.fault, array.remarks.doubts));
  }
  if (const std::string entry = first_non_finite(name, array); !entry.empty()) {
    throw InputError(entry + ", not a finite number");
  }
}

std::string some_of(std::vector<std::string> names) {
  if (names.size() > kMostShown) {
    const std::size_t more = names.size() - kMostShown;
    names.resize(kMostShown);
    names.push_back(fmt::format("and {} more", more));
  }
  return fmt::format("{}", fmt::join(names, ", "));
}

std::string with_clues(std::string message, const std::vector<std::string>& clues) {
  for (const std::string& clue : clues) {
    message += "\n  " + clue;
  }
  return message;
}

}  // namespace mchmc::detail
