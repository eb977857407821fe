#include "targets/spelling.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

namespace mchmc::detail {
namespace {

// The cost is the product of two lengths, so only the start of a huge word is compared.
constexpr std::size_t kComparedBytes = 100;

}  // namespace

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') {
      letter += 'a' - 'A';
    }
  }
  return lower;
}

int edit_distance(std::string_view from, std::string_view to) {
  std::vector<int> row(to.size() + 1);
  std::vector<int> above(row.size());
  std::vector<int> two_above(row.size());
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= from.size(); ++i) {
    std::swap(two_above, above);
    std::swap(above, row);
    row[0] = static_cast<int>(i);
    for (std::size_t j = 1; j <= to.size(); ++j) {
      const int replaced = above[j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1);
      row[j] = std::min({replaced, above[j] + 1, row[j - 1] + 1});
      if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1]) {
        row[j] = std::min(row[j], two_above[j - 2] + 1);
      }
    }
  }
  return row.back();
}

std::string_view nearest_word(std::string_view word, const std::vector<std::string_view>& known) {
  std::string_view nearest;
  int least = std::numeric_limits<int>::max();
  for (const std::string_view candidate : known) {
    const int distance = edit_distance(lower_case(word.substr(0, kComparedBytes)),
                                       lower_case(candidate.substr(0, kComparedBytes)));
    if (distance < least) {
      least = distance;
      nearest = candidate;
    }
  }
  return nearest;
}

}  // namespace mchmc::detail
