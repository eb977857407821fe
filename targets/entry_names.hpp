#pragma once

// The names of a flat list of values. A field has millions, so each is spelt out only on demand.

#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include <mchmc/variables.hpp>

namespace mchmc::detail {

/// Such as "mu", "Sigma[2,0]" or "alpha[AITKIN]".
std::string name_of_entry(const VariableInfo& variable, int flat_index);

struct EntryNames {
  /// The names that one variable gives.
  struct Block {
    VariableInfo variable;
    std::vector<std::string> suffixes;  // each entry is named once with each of them
    int first = 0;
    int end = 0;

    friend bool operator==(const Block&, const Block&) = default;
  };

  static EntryNames of(const std::vector<VariableInfo>& variables);

  /// Throws InputError if the variable has words, and not one for each place of its first axis.
  void add(VariableInfo variable, std::vector<std::string> suffixes = {""});

  std::size_t size() const { return blocks.empty() ? 0 : blocks.back().end; }
  bool empty() const { return size() == 0; }

  const Block& block_of(int place) const;

  std::string operator[](std::size_t place) const;

  std::vector<std::string> all() const;
  std::vector<std::string> at(const std::vector<int>& places) const;

  friend bool operator==(const EntryNames&, const EntryNames&) = default;

  std::vector<Block> blocks;
};

/// Keeps the names of variables and of their entries distinct.
class TakenNames {
 public:
  /// Takes those of this variable. Returns the first that was taken already, or is empty.
  std::optional<std::string> claim(const VariableInfo& variable);

 private:
  std::optional<std::string> claim_entries(const VariableInfo& variable);

  std::set<std::string> names_;
  // Arrays whose entries are not among those, since no other name begins as they do.
  std::map<std::string, VariableInfo> unspelt_;
};

}  // namespace mchmc::detail
