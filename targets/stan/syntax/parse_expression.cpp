#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
#include <map>

#include "targets/stan/limits.hpp"
#include "targets/stan/syntax/parser.hpp"

namespace mchmc::detail::stan {
namespace {

/// From the loosest to the tightest. Signs and powers bind tighter still.
enum Precedence : int { kNoOperator, kOr, kAnd, kEquality, kOrder, kSum, kProduct, kLeftDivision };

int precedence_of(std::string_view symbol) {
  static const std::map<std::string_view, Precedence> precedences = {
      {"||", kOr},           {"&&", kAnd},     {"==", kEquality}, {"!=", kEquality},
      {"<", kOrder},         {"<=", kOrder},   {">", kOrder},     {">=", kOrder},
      {"+", kSum},           {"-", kSum},      {"*", kProduct},   {"/", kProduct},
      {"%", kProduct},       {".*", kProduct}, {"./", kProduct},  {"\\", kLeftDivision},
      {"%/%", kLeftDivision}};
  const auto found = precedences.find(symbol);
  return found == precedences.end() ? kNoOperator : found->second;
}

/// A braced list would copy the operands, and so the whole tree at every level.
template <class... Operands>
std::vector<Expression> moved(Operands&... operands) {
  std::vector<Expression> list;
  (list.push_back(std::move(operands)), ...);
  return list;
}

Expression branch_of(Expression::Kind kind, const Location& at, std::vector<Expression> operands) {
  Expression expression = {.kind = kind, .at = at, .operands = std::move(operands)};
  for (const Expression& operand : expression.operands) {
    expression.height = std::max(expression.height, operand.height + 1);
  }
  if (expression.height > kTallestExpression) {
    fail(at, fmt::format("an expression may have at most {} operations in a row; split this one",
                         kTallestExpression));
  }
  return expression;
}

Expression operation_of(const Token& symbol, const Location& at, std::vector<Expression> operands) {
  if (symbol.text() == "&&" || symbol.text() == "||") {
    const auto kind = symbol.text() == "&&" ? Expression::Kind::kAnd : Expression::Kind::kOr;
    return branch_of(kind, at, std::move(operands));
  }
  return call_of(fmt::format("operator{}", symbol.text()), at, std::move(operands));
}

Expression literal_of(const Token& token) {
  std::string digits(token.text());
  std::erase(digits, '_');
  Expression literal = {.kind = Expression::Kind::kNumber, .at = token.at};
  if (std::from_chars(digits.data(), digits.data() + digits.size(), literal.number).ec !=
      std::errc()) {
    fail(token.at, "this number is beyond the range of a real");
  }
  const bool is_int = token.kind == Token::Kind::kInt;
  if (is_int && literal.number > std::numeric_limits<int>::max()) {
    fail(token.at, "this number is too large for an int; write it with a decimal point");
  }
  literal.type.base = is_int ? Base::kInt : Base::kReal;
  return literal;
}

Expression parse_call(TokenStream& tokens) {
  const Token& name = tokens.take();
  const Token& opening = tokens.take();
  std::vector<Expression> arguments;
  bool has_bar = false;
  if (!tokens.is_at(")")) {
    arguments.push_back(parse_expression(tokens));
    has_bar = tokens.accept("|");
    for (bool goes_on = has_bar ? !tokens.is_at(")") : tokens.accept(","); goes_on;
         goes_on = tokens.accept(",")) {
      arguments.push_back(parse_expression(tokens));
    }
  }
  tokens.close(opening);
  if (arguments.empty() && (name.text() == "target" || name.text() == "get_lp")) {
    return {.kind = Expression::Kind::kTarget, .at = tokens.since(name)};
  }
  Expression call = call_of(std::string(name.text()), tokens.since(name), std::move(arguments));
  call.has_bar = has_bar;
  return call;
}

Expression parse_bracketed(TokenStream& tokens) {
  const Token& opening = tokens.take();
  std::vector<Expression> items = parse_list(tokens, opening);
  if (opening.text() == "[") {
    return branch_of(Expression::Kind::kRowVector, tokens.since(opening), std::move(items));
  }
  if (items.empty()) {
    fail(tokens.since(opening), "expected an expression in these brackets");
  }
  if (opening.text() == "(" && items.size() == 1) {
    return std::move(items.front());
  }
  const auto kind = opening.text() == "(" ? Expression::Kind::kTuple : Expression::Kind::kArray;
  return branch_of(kind, tokens.since(opening), std::move(items));
}

Expression parse_primary(TokenStream& tokens) {
  const Token& token = tokens.ahead();
  if (token.kind == Token::Kind::kInt || token.kind == Token::Kind::kReal) {
    return literal_of(tokens.take());
  }
  if (token.kind == Token::Kind::kString) {
    const std::string_view quoted = tokens.take().text();
    return {Expression::Kind::kString, token.at, std::string(quoted.substr(1, quoted.size() - 2))};
  }
  if (tokens.is_at("(") || tokens.is_at("[") || tokens.is_at("{")) {
    return parse_bracketed(tokens);
  }
  const bool is_call = tokens.ahead(1).text() == "(";
  if (token.kind != Token::Kind::kWord ||
      (is_reserved(token.text()) && !(is_call && tokens.is_at("target")))) {
    tokens.fail_expecting("an expression");
  }
  if (is_call) {
    return parse_call(tokens);
  }
  return {Expression::Kind::kVariable, token.at, std::string(tokens.take().text())};
}

Expression parse_index(TokenStream& tokens) {
  const auto parse_unless_omitted = [&] {
    const bool is_omitted = tokens.is_at(":") || tokens.is_at(",") || tokens.is_at("]");
    return is_omitted ? Expression{.at = tokens.ahead().at} : parse_expression(tokens);
  };
  const Token& first = tokens.ahead();
  Expression from = parse_unless_omitted();
  if (!tokens.accept(":") && !from.is_omitted()) {
    return from;
  }
  Expression to = parse_unless_omitted();
  return branch_of(Expression::Kind::kRange, tokens.since(first), moved(from, to));
}

/// The lexer takes the .2 of t.2 for a number.
bool is_at_tuple_part(const TokenStream& tokens) {
  const std::string_view text = tokens.ahead().text();
  return tokens.ahead().kind == Token::Kind::kReal && text.starts_with('.') &&
         text.find_first_of("eE_") == std::string_view::npos;
}

/// A power groups to the right, and binds tighter than a sign before it.
Expression parse_signed(TokenStream& tokens) {
  const TokenStream::Nested nested(tokens);
  const Token& first = tokens.ahead();
  if (tokens.accept("-") || tokens.accept("+") || tokens.accept("!")) {
    Expression operand = parse_signed(tokens);
    return operation_of(first, tokens.since(first), moved(operand));
  }
  Expression base = parse_postfix(tokens);
  const Token& symbol = tokens.ahead();
  if (!tokens.accept("^") && !tokens.accept(".^")) {
    return base;
  }
  Expression exponent = parse_signed(tokens);
  return operation_of(symbol, tokens.since(first), moved(base, exponent));
}

Expression parse_operations(TokenStream& tokens, int loosest) {
  const Token& first = tokens.ahead();
  Expression left = parse_signed(tokens);
  while (precedence_of(tokens.ahead().text()) >= loosest) {
    const Token& symbol = tokens.take();
    Expression right = parse_operations(tokens, precedence_of(symbol.text()) + 1);
    left = operation_of(symbol, tokens.since(first), moved(left, right));
  }
  return left;
}

}  // namespace

Expression call_of(std::string name, const Location& at, std::vector<Expression> operands) {
  Expression call = branch_of(Expression::Kind::kCall, at, std::move(operands));
  call.name = std::move(name);
  return call;
}

std::vector<Expression> parse_list(TokenStream& tokens, const Token& opening) {
  std::vector<Expression> items;
  const bool is_empty = tokens.is_at(")") || tokens.is_at("]") || tokens.is_at("}");
  for (bool goes_on = !is_empty; goes_on; goes_on = tokens.accept(",")) {
    items.push_back(parse_expression(tokens));
  }
  tokens.close(opening);
  return items;
}

Expression parse_postfix(TokenStream& tokens) {
  const Token& first = tokens.ahead();
  Expression result = parse_primary(tokens);
  while (tokens.is_at("[") || tokens.is_at("'") || is_at_tuple_part(tokens)) {
    const Token& token = tokens.take();
    std::vector<Expression> operands = moved(result);
    if (token.text() == "'") {
      result = operation_of(token, tokens.since(first), std::move(operands));
    } else if (token.text() == "[") {
      do {
        operands.push_back(parse_index(tokens));
      } while (tokens.accept(","));
      tokens.close(token);
      result = branch_of(Expression::Kind::kIndex, tokens.since(first), std::move(operands));
    } else {
      result = branch_of(Expression::Kind::kTuplePart, tokens.since(first), std::move(operands));
      const Location digits = {token.at.file, token.at.offset + 1, token.at.length - 1};
      result.number = literal_of({Token::Kind::kInt, digits}).number;
    }
  }
  return result;
}

Expression parse_bound(TokenStream& tokens) {
  return parse_operations(tokens, kSum);
}

Expression parse_expression(TokenStream& tokens) {
  const Token& first = tokens.ahead();
  Expression condition = parse_operations(tokens, kOr);
  if (!tokens.accept("?")) {
    return condition;
  }
  const TokenStream::Nested nested(tokens);
  Expression if_true = parse_expression(tokens);
  tokens.expect(":", "between the two values of a conditional");
  Expression if_false = parse_expression(tokens);
  return branch_of(Expression::Kind::kChoice, tokens.since(first),
                   moved(condition, if_true, if_false));
}

}  // namespace mchmc::detail::stan
