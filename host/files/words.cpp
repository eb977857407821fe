#include "host/files/words.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "host/files/text.hpp"

namespace mchmc::detail {
namespace {

struct Spelling {
  std::string word;  // what spellings of one word have in common
  int appearance;
  std::string text;
  std::string telling_case = {};  // the text, where its case makes it another word

  bool operator<(const Spelling& other) const {
    return std::tie(word, telling_case, appearance) <
           std::tie(other.word, other.telling_case, other.appearance);
  }
};

std::vector<Spelling> by_the_alphabet(const std::map<std::string, int>& appearances) {
  std::vector<Spelling> spellings;
  spellings.reserve(appearances.size());
  for (const auto& [text, appearance] : appearances) {
    spellings.push_back({lower_case(text), appearance, text});
  }
  std::sort(spellings.begin(), spellings.end());
  // Case is all that tells the genotypes AA, Aa and aa apart.
  constexpr int kGenotypes = 3;
  std::map<std::string, int> counts;
  for (const Spelling& spelling : spellings) {
    ++counts[spelling.word];
  }
  for (Spelling& spelling : spellings) {
    // Beside other words, yes, Yes and YES are one word that was typed in three ways.
    const bool may_differ =
        counts.size() == 1 || (spelling.word.size() == 2 && spelling.word[0] == spelling.word[1]);
    spelling.telling_case = counts[spelling.word] >= kGenotypes && may_differ ? spelling.text : "";
  }
  std::sort(spellings.begin(), spellings.end());
  return spellings;
}

}  // namespace

void WordCoder::add(const Cell& cell, const Place& place) {
  const auto next = static_cast<int>(spellings_.size());
  const auto [spelling, is_new] = spellings_.try_emplace(cell.unescaped(), next);
  values_.push_back(spelling->second);
  if (is_new) {
    check_new(cell, place);
  }
}

void WordCoder::check_new(const Cell& cell, const Place& place) {
  if (first_place_.empty()) {
    first_place_ = place();
  }
  const CellKind kind = cell.kind();
  const std::string word = lower_case(cell.text);
  are_all_numbers_ = are_all_numbers_ && cell.number();
  // Among levels such as low and high, none is one more.
  const bool is_gap = kind == CellKind::kEmpty || (kind == CellKind::kMissing && word != "none");
  if (is_gap && gap_.empty()) {
    gap_ = fmt::format("{}: {}", place(), cell.complaint("a word"));
  }
  if (has_fault() || std::count(first_two_.begin(), first_two_.end(), word) > 0) {
    return;
  }
  if (kind == CellKind::kNumber && are_all_numbers_) {
    fault_ = fmt::format("{}: {} is a number among words, or in quotes", place(), excerpt(word));
  } else if (kind != CellKind::kWord) {
    const char* expected = first_two_.empty() ? "a number" : "a word, as those before it are";
    fault_ = fmt::format("{}: {}", place(), cell.complaint(expected));
  } else if (first_two_.size() == 2) {
    fault_ = fmt::format(
        "{}: {} is a third word after {} and {}: only two words can stand for 0 and 1, and a model "
        "reads more with m.indices()",
        place(), excerpt(cell.text), excerpt(first_two_[0]), excerpt(first_two_[1]));
  } else {
    first_two_.push_back(word);
  }
}

NumberArray WordCoder::finish(std::vector<int> shape) && {
  NumberArray array = {std::move(shape), std::move(values_), gap_.empty() ? fault_ : gap_};
  if (array.fault.empty() && first_two_.size() == 1) {
    array.fault =
        fmt::format("{}: {} is not a number, and there is no second word that would make it 0 or 1",
                    first_place_, excerpt(first_two_[0]));
  }
  if (!gap_.empty() || are_all_numbers_) {
    return array;
  }
  const std::vector<Spelling> spellings = by_the_alphabet(spellings_);
  std::vector<double> numbers(spellings.size());
  for (std::size_t i = 0; i < spellings.size(); ++i) {
    if (i == 0 || spellings[i].word != spellings[i - 1].word ||
        spellings[i].telling_case != spellings[i - 1].telling_case) {
      array.words.push_back(spellings[i].text);
    }
    numbers[spellings[i].appearance] = static_cast<double>(array.words.size() - 1);
  }
  for (double& value : array.values) {
    value = numbers[static_cast<std::size_t>(value)];
  }
  return array;
}

}  // namespace mchmc::detail
