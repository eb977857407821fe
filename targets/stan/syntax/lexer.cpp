#include "targets/stan/syntax/lexer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "targets/stan/limits.hpp"

namespace mchmc::detail::stan {
namespace {

constexpr std::string_view kDigits = "0123456789";
constexpr std::string_view kIncludeDirective = "#include";

// A symbol comes before any that it begins with.
constexpr auto kSymbols = std::to_array<std::string_view>(
    {"%/%", ".*=", "./=", ".*", "./", ".^", "+=", "-=", "*=", "/=", "<=", ">=", "==", "!=",
     "&&",  "||",  "{",   "}",  "(",  ")",  "[",  "]",  "<",  ">",  ",",  ";",  "|",  "?",
     ":",   "!",   "-",   "+",  "^",  "'",  "*",  "/",  "%",  "\\", "=",  "~"});

bool is_digit(char character) {
  return character >= '0' && character <= '9';
}

bool is_letter(char character) {
  return (character >= 'a' && character <= 'z') || (character >= 'A' && character <= 'Z');
}

/// What all files of a program share.
struct Lexing {
  std::deque<SourceFile>& files;
  const IncludeReader& read_include;
  std::vector<Token> tokens = {};
  std::size_t bytes = 0;
};

class FileLexer {
 public:
  FileLexer(Lexing& lexing, const SourceFile& file, int depth)
      : lexing_(lexing), file_(file), text_(file.text), depth_(depth) {}

  void read_all() {
    lexing_.bytes += text_.size();
    if (lexing_.bytes > kMostBytesOfAProgram) {
      fail({&file_}, fmt::format("a program may have at most {} bytes", kMostBytesOfAProgram));
    }
    while (next_ < text_.size()) {
      first_ = next_;
      if (!skip_blank()) {
        const Token::Kind kind = read_token();
        lexing_.tokens.push_back({kind, so_far()});
      }
    }
  }

 private:
  char ahead(std::size_t distance = 0) const {
    return next_ + distance < text_.size() ? text_[next_ + distance] : '\0';
  }

  bool is_at(std::string_view start) const { return text_.substr(next_).starts_with(start); }

  void skip_to(std::size_t place) { next_ = std::min(place, text_.size()); }

  Location so_far() const {
    return {&file_, static_cast<int>(first_), static_cast<int>(next_ - first_)};
  }

  /// Takes space, a comment or an #include, if that is next. Old programs begin comments with #.
  bool skip_blank() {
    if (is_at(kIncludeDirective)) {
      include();
    } else if (is_at("//") || is_at("#")) {
      skip_to(text_.find_first_of("\r\n", next_));
    } else if (is_at("/*")) {
      const std::size_t end = text_.find("*/", next_ + 2);
      if (end == std::string_view::npos) {
        fail(so_far(), "this comment is never closed with */");
      }
      next_ = end + 2;
    } else {
      skip_to(text_.find_first_not_of(" \t\r\n\f", next_));
    }
    return next_ > first_;
  }

  std::string included_name() {
    skip_to(text_.find_first_not_of(" \t", next_ + kIncludeDirective.size()));
    const bool is_quoted = ahead() == '"' || ahead() == '<' || ahead() == '\'';
    const std::size_t begin = next_ + (is_quoted ? 1 : 0);
    skip_to(text_.find_first_of(is_quoted ? "\">'\r\n" : " \t\r\n", begin));
    std::string name(text_.substr(begin, next_ - begin));
    skip_to(next_ + (is_quoted ? 1 : 0));
    if (name.empty()) {
      fail(so_far(), "#include needs the name of a file");
    }
    return name;
  }

  void include() {
    const std::string name = included_name();
    if (depth_ == kDeepestInclude) {
      fail(so_far(), fmt::format("includes may be nested {} deep; does '{}' include itself?",
                                 kDeepestInclude, name));
    }
    try {
      lexing_.files.push_back(lexing_.read_include(file_, name));
    } catch (const InputError& error) {
      fail(so_far(), error.what());
    }
    FileLexer(lexing_, lexing_.files.back(), depth_ + 1).read_all();
  }

  Token::Kind read_token() {
    if (is_letter(ahead())) {
      while (is_letter(ahead()) || is_digit(ahead()) || ahead() == '_') {
        ++next_;
      }
      return Token::Kind::kWord;
    }
    if (is_digit(ahead()) || (ahead() == '.' && is_digit(ahead(1)))) {
      return read_number();
    }
    if (ahead() == '"') {
      skip_to(text_.find_first_of("\"\r\n", next_ + 1));
      if (ahead() != '"') {
        fail(so_far(), "this string is not closed on its line");
      }
      ++next_;
      return Token::Kind::kString;
    }
    const auto symbol = std::ranges::find_if(kSymbols, [&](auto each) { return is_at(each); });
    if (symbol == kSymbols.end()) {
      refuse_character();
    }
    next_ += symbol->size();
    return Token::Kind::kSymbol;
  }

  /// An underscore may stand between digits.
  void skip_digits() {
    skip_to(text_.find_first_not_of(kDigits, next_));
    while (next_ > first_ && ahead() == '_' && is_digit(ahead(1))) {
      skip_to(text_.find_first_not_of(kDigits, next_ + 1));
    }
  }

  Token::Kind read_number() {
    skip_digits();
    const std::size_t end_of_whole = next_;
    if (ahead() == '.') {
      ++next_;
      skip_digits();
    }
    const std::size_t first_digit = ahead(1) == '+' || ahead(1) == '-' ? 2 : 1;
    if ((ahead() == 'e' || ahead() == 'E') && is_digit(ahead(first_digit))) {
      next_ += first_digit;
      skip_digits();
    }
    if (ahead() == 'i' && !is_letter(ahead(1))) {
      fail(so_far(), "complex numbers are not supported");
    }
    return next_ == end_of_whole ? Token::Kind::kInt : Token::Kind::kReal;
  }

  [[noreturn]] void refuse_character() const {
    const auto byte = static_cast<unsigned char>(ahead());
    if (byte <= ' ' || byte >= 0x7F) {
      fail(so_far(), "only plain ASCII characters may stand outside comments and strings");
    }
    const char* hint = byte == '.'   ? "; a name cannot have a dot in it"
                       : byte == '&' ? "; 'and' is written &&"
                       : byte == '_' ? "; a name begins with a letter"
                                     : "";
    fail(so_far(), fmt::format("the character '{}' has no meaning here{}", ahead(), hint));
  }

  Lexing& lexing_;
  const SourceFile& file_;
  std::string_view text_;
  int depth_;
  std::size_t first_ = 0;  // of the token
  std::size_t next_ = 0;
};

}  // namespace

std::vector<Token> tokens_of(std::deque<SourceFile>& files, const IncludeReader& read_include) {
  Lexing lexing = {files, read_include};
  FileLexer(lexing, files.front(), 0).read_all();
  const Location last = lexing.tokens.empty() ? Location{&files.front()} : lexing.tokens.back().at;
  lexing.tokens.push_back({Token::Kind::kEnd, {last.file, last.offset + last.length}});
  return std::move(lexing.tokens);
}

}  // namespace mchmc::detail::stan
