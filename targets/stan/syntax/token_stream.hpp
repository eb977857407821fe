#pragma once

#include "targets/stan/syntax/lexer.hpp"

namespace mchmc::detail::stan {

/// The parser's place among the tokens.
class TokenStream {
 public:
  explicit TokenStream(std::vector<Token> tokens) : tokens_(std::move(tokens)) {}

  /// Counts one level of nesting while it lives.
  class Nested {
   public:
    explicit Nested(TokenStream& stream);
    Nested(const Nested&) = delete;
    Nested& operator=(const Nested&) = delete;
    ~Nested() { --stream_.depth_; }

   private:
    TokenStream& stream_;
  };

  const Token& ahead(std::size_t distance = 0) const {
    return tokens_[std::min(next_ + distance, tokens_.size() - 1)];
  }
  bool is_at(std::string_view text) const { return ahead().text() == text; }
  bool is_at_end() const { return ahead().kind == Token::Kind::kEnd; }

  const Token& take();
  /// Takes the token if it has this text.
  bool accept(std::string_view text);
  /// `where` is such as "after the condition".
  void expect(std::string_view text, std::string_view where);
  /// Takes the bracket that closes this one.
  void close(const Token& opening);
  /// Takes a word that may name a variable or a function.
  const Token& take_name(std::string_view of_what);

  /// From this token through the last one that was taken.
  Location since(const Token& first) const { return first.at.through(last().at); }

  std::size_t place() const { return next_; }
  void return_to(std::size_t place) { next_ = place; }

  [[noreturn]] void fail_expecting(std::string_view wanted) const;

 private:
  const Token& last() const { return tokens_[next_ == 0 ? 0 : next_ - 1]; }

  std::vector<Token> tokens_;
  std::size_t next_ = 0;
  int depth_ = 0;
};

bool is_reserved(std::string_view word);

}  // namespace mchmc::detail::stan
