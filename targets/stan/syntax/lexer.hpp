#pragma once

#include <deque>
#include <functional>
#include <vector>

#include "targets/stan/syntax/source.hpp"

namespace mchmc::detail::stan {

struct Token {
  enum class Kind { kWord, kInt, kReal, kString, kSymbol, kEnd };

  Kind kind;
  Location at;

  std::string_view text() const { return at.text(); }
};

/// Finds the file that another includes by this name. Throws InputError if it cannot.
using IncludeReader =
    std::function<SourceFile(const SourceFile& includer, const std::string& name)>;

/// The tokens of the first file, with those of each #include in its place, and then one of kEnd.
/// The included files are added to the list.
std::vector<Token> tokens_of(std::deque<SourceFile>& files, const IncludeReader& read_include);

}  // namespace mchmc::detail::stan
