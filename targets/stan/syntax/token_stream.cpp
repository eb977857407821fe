#include "targets/stan/syntax/token_stream.hpp"

#include <fmt/format.h>

#include <set>

#include "targets/stan/limits.hpp"

namespace mchmc::detail::stan {

// Words that later versions of Stan have reserved, such as `offset`, still serve old programs.
bool is_reserved(std::string_view word) {
  static const std::set<std::string_view> words = {
      "for",        "in",     "while",      "if",          "else",      "break",
      "continue",   "return", "void",       "int",         "real",      "vector",
      "matrix",     "data",   "row_vector", "parameters",  "target",    "reject",
      "quantities", "print",  "model",      "transformed", "functions", "generated"};
  return words.contains(word);
}

TokenStream::Nested::Nested(TokenStream& stream) : stream_(stream) {
  if (stream.depth_ == kDeepestNesting) {
    fail(stream.ahead().at,
         fmt::format("brackets and statements may be nested at most {} deep", kDeepestNesting));
  }
  ++stream.depth_;
}

const Token& TokenStream::take() {
  const Token& token = ahead();
  next_ += is_at_end() ? 0 : 1;
  return token;
}

bool TokenStream::accept(std::string_view text) {
  const bool is_there = is_at(text);
  next_ += is_there ? 1 : 0;
  return is_there;
}

void TokenStream::expect(std::string_view text, std::string_view where) {
  if (accept(text)) {
    return;
  }
  // What is missing at the end of a line belongs to that line.
  const Location before = last().at;
  if (next_ > 0 && !is_at_end() && ahead().at.line() != before.line()) {
    fail({before.file, before.offset + before.length},
         fmt::format("expected '{}' {}", text, where));
  }
  fail_expecting(fmt::format("'{}' {}", text, where));
}

void TokenStream::close(const Token& opening) {
  const std::string_view text = opening.text();
  const char* closing = text == "(" ? ")" : (text == "[" ? "]" : (text == "{" ? "}" : ">"));
  if (!accept(closing)) {
    expect(closing, fmt::format("to close the '{}' of line {}", text, opening.at.line()));
  }
}

const Token& TokenStream::take_name(std::string_view of_what) {
  const Token& token = ahead();
  if (token.kind != Token::Kind::kWord) {
    fail_expecting(fmt::format("the name of {}", of_what));
  }
  if (is_reserved(token.text())) {
    fail(token.at,
         fmt::format("'{}' is a reserved word, and cannot name {}", token.text(), of_what));
  }
  if (token.text().ends_with("__")) {
    fail(token.at, "a name cannot end in two underscores");
  }
  return take();
}

void TokenStream::fail_expecting(std::string_view wanted) const {
  constexpr std::size_t kMostBytesQuoted = 40;
  const std::string found = is_at_end()
                                ? "the end of the program"
                                : fmt::format("'{}'", ahead().text().substr(0, kMostBytesQuoted));
  fail(ahead().at, fmt::format("expected {}, but found {}", wanted, found));
}

}  // namespace mchmc::detail::stan
