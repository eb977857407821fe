#include <fmt/format.h>

#include <algorithm>

#include "targets/stan/limits.hpp"
#include "targets/stan/syntax/parser.hpp"

namespace mchmc::detail::stan {
namespace {

struct TypeWord {
  std::string_view word;
  Base base;
  Structure structure = Structure::kNone;
  bool may_be_square = false;  // then one size serves for rows and columns
};

constexpr auto kTypeWords = std::to_array<TypeWord>({
    {"int", Base::kInt},
    {"real", Base::kReal},
    {"vector", Base::kVector},
    {"row_vector", Base::kRowVector},
    {"matrix", Base::kMatrix},
    {"ordered", Base::kVector, Structure::kOrdered},
    {"positive_ordered", Base::kVector, Structure::kPositiveOrdered},
    {"simplex", Base::kVector, Structure::kSimplex},
    {"unit_vector", Base::kVector, Structure::kUnitVector},
    {"sum_to_zero_vector", Base::kVector, Structure::kSumToZeroVector},
    {"sum_to_zero_matrix", Base::kMatrix, Structure::kSumToZeroMatrix},
    {"row_stochastic_matrix", Base::kMatrix, Structure::kRowStochastic},
    {"column_stochastic_matrix", Base::kMatrix, Structure::kColumnStochastic},
    {"cov_matrix", Base::kMatrix, Structure::kCovariance, true},
    {"corr_matrix", Base::kMatrix, Structure::kCorrelation, true},
    {"cholesky_factor_cov", Base::kMatrix, Structure::kCovarianceFactor, true},
    {"cholesky_factor_corr", Base::kMatrix, Structure::kCorrelationFactor, true},
});

const TypeWord* find_type_word(std::string_view word) {
  const auto found = std::ranges::find(kTypeWords, word, &TypeWord::word);
  return found == kTypeWords.end() ? nullptr : &*found;
}

bool is_complex_type(std::string_view word) {
  return word == "complex" || word == "complex_vector" || word == "complex_row_vector" ||
         word == "complex_matrix";
}

const TypeWord& take_type_word(TokenStream& tokens) {
  if (is_complex_type(tokens.ahead().text())) {
    fail(tokens.ahead().at, "complex numbers are not supported");
  }
  const TypeWord* word = find_type_word(tokens.ahead().text());
  if (word == nullptr) {
    tokens.fail_expecting("a type, such as int, real, vector or matrix");
  }
  tokens.take();
  return *word;
}

void require_few_axes(std::size_t axes, const Location& at) {
  if (axes > kMostArrayAxes) {
    fail(at, fmt::format("an array may have at most {} dimensions", kMostArrayAxes));
  }
}

std::vector<Expression> parse_sizes(TokenStream& tokens, std::string_view after) {
  const Token& opening = tokens.ahead();
  tokens.expect("[", fmt::format("and a size after '{}'", after));
  if (tokens.is_at("]") || tokens.is_at(",")) {
    tokens.fail_expecting("a size");
  }
  std::vector<Expression> sizes = parse_list(tokens, opening);
  require_few_axes(sizes.size(), opening.at);
  return sizes;
}

void parse_constraint(TokenStream& tokens, DeclaredType& declared) {
  const Token& opening = tokens.take();
  do {
    const Token& key = tokens.ahead();
    Expression* const bound = tokens.is_at("lower")        ? &declared.lower
                              : tokens.is_at("upper")      ? &declared.upper
                              : tokens.is_at("offset")     ? &declared.offset
                              : tokens.is_at("multiplier") ? &declared.multiplier
                                                           : nullptr;
    if (bound == nullptr) {
      tokens.fail_expecting("lower, upper, offset or multiplier");
    }
    if (!bound->is_omitted()) {
      fail(key.at, fmt::format("'{}' is given twice", key.text()));
    }
    tokens.expect("=", fmt::format("after '{}'", tokens.take().text()));
    *bound = parse_bound(tokens);
  } while (tokens.accept(","));
  tokens.close(opening);
  const bool is_affine = !declared.offset.is_omitted() || !declared.multiplier.is_omitted();
  if (is_affine && !(declared.lower.is_omitted() && declared.upper.is_omitted())) {
    fail(tokens.since(opening), "a variable cannot have both bounds and an offset or multiplier");
  }
}

void parse_element_sizes(TokenStream& tokens, const TypeWord& word, DeclaredType& declared) {
  const Token& opening = tokens.ahead();
  declared.sizes = parse_sizes(tokens, word.word);
  const bool takes_two = word.base == Base::kMatrix &&
                         (!word.may_be_square || word.structure == Structure::kCovarianceFactor);
  if (declared.sizes.size() == 1 && word.may_be_square) {
    declared.sizes.push_back(declared.sizes.front());
  } else if (declared.sizes.size() != (takes_two ? 2 : 1)) {
    fail(tokens.since(opening),
         fmt::format("'{}' takes {}, not {}", word.word,
                     takes_two ? "two sizes, of rows and columns" : "one size",
                     declared.sizes.size()));
  }
}

void make_array(DeclaredType& declared, std::vector<Expression> sizes) {
  declared.type.array_axes = static_cast<int>(sizes.size());
  declared.sizes.insert(declared.sizes.begin(), sizes.begin(), sizes.end());
}

/// Calls parse_part() for each part in the brackets.
template <class ParsePart>
void parse_tuple_parts(TokenStream& tokens, ParsePart parse_part) {
  const TokenStream::Nested nested(tokens);
  const Token& opening = tokens.ahead();
  tokens.expect("(", "after 'tuple'");
  do {
    parse_part();
  } while (tokens.accept(",") && !tokens.is_at(")"));
  tokens.close(opening);
}

DeclaredType parse_sized_type(TokenStream& tokens) {
  const Token& first = tokens.ahead();
  std::vector<Expression> array_sizes;
  if (tokens.accept("array")) {
    array_sizes = parse_sizes(tokens, "array");
  }
  DeclaredType declared;
  if (tokens.accept("tuple")) {
    declared.type.base = Base::kTuple;
    parse_tuple_parts(tokens, [&] {
      declared.parts.push_back(parse_sized_type(tokens));
      declared.type.parts.push_back(declared.parts.back().type);
    });
  } else {
    const TypeWord& word = take_type_word(tokens);
    declared.type.base = word.base;
    declared.structure = word.structure;
    if (tokens.is_at("<") && word.structure == Structure::kNone) {
      parse_constraint(tokens, declared);
    }
    if (declared.type.element_axes() > 0) {
      parse_element_sizes(tokens, word, declared);
    }
    if (tokens.is_at("<") || tokens.is_at("[")) {
      fail(tokens.ahead().at,
           "expected a name. A declaration has this order: array[2] vector<lower=0>[3] name");
    }
  }
  make_array(declared, std::move(array_sizes));
  declared.at = tokens.since(first);
  return declared;
}

int parse_unsized_axes(TokenStream& tokens) {
  const Token& opening = tokens.ahead();
  tokens.expect("[", "after 'array'");
  int axes = 1;
  while (tokens.accept(",")) {
    require_few_axes(++axes, opening.at);
  }
  if (!tokens.accept("]")) {
    fail(tokens.ahead().at, "the arguments and the result of a function have no sizes");
  }
  return axes;
}

}  // namespace

bool is_at_declaration(const TokenStream& tokens) {
  const std::string_view word = tokens.ahead().text();
  const Token& next = tokens.ahead(1);
  if (is_complex_type(word)) {
    return next.kind == Token::Kind::kWord || next.text() == "[" || next.text() == "<";
  }
  return find_type_word(word) != nullptr || (word == "array" && next.text() != "=") ||
         (word == "tuple" && next.text() == "(");
}

void parse_declaration(TokenStream& tokens, std::vector<Statement>& statements) {
  const DeclaredType declared = parse_sized_type(tokens);
  do {
    const Token& name = tokens.take_name("a variable");
    Statement statement = {.kind = Statement::Kind::kDeclare,
                           .at = name.at,
                           .name = std::string(name.text()),
                           .declared = {declared}};
    // Before 2.33, an array's sizes could follow its name.
    if (tokens.is_at("[") && declared.type.array_axes == 0) {
      make_array(statement.declared.front(), parse_sizes(tokens, name.text()));
    }
    if (tokens.accept("=")) {
      statement.expressions.push_back(parse_expression(tokens));
    }
    statements.push_back(std::move(statement));
  } while (tokens.accept(","));
  tokens.expect(";", "at the end of the declaration");
}

Type parse_unsized_type(TokenStream& tokens) {
  Type type;
  if (tokens.accept("array")) {
    type.array_axes = parse_unsized_axes(tokens);
  }
  if (tokens.accept("tuple")) {
    type.base = Base::kTuple;
    parse_tuple_parts(tokens, [&] { type.parts.push_back(parse_unsized_type(tokens)); });
    return type;
  }
  const Token& first = tokens.ahead();
  const TypeWord& word = take_type_word(tokens);
  if (word.structure != Structure::kNone || tokens.is_at("<")) {
    fail(first.at, "the arguments and the result of a function have no constraints");
  }
  type.base = word.base;
  if (tokens.is_at("[") && type.array_axes == 0) {
    type.array_axes = parse_unsized_axes(tokens);
  }
  return type;
}

}  // namespace mchmc::detail::stan
