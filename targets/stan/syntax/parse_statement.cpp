#include <fmt/format.h>

#include <algorithm>

#include "targets/stan/syntax/parser.hpp"

namespace mchmc::detail::stan {
namespace {

using StatementKind = Statement::Kind;

Expression parse_condition(TokenStream& tokens, std::string_view keyword) {
  const Token& opening = tokens.ahead();
  tokens.expect("(", fmt::format("after '{}'", keyword));
  Expression condition = parse_expression(tokens);
  if (tokens.is_at("=")) {
    fail(tokens.ahead().at, "a condition compares with ==, and cannot assign with =");
  }
  tokens.close(opening);
  return condition;
}

Statement parse_if_or_while(TokenStream& tokens) {
  const Token& keyword = tokens.take();
  const bool is_if = keyword.text() == "if";
  Statement statement = {is_if ? StatementKind::kIf : StatementKind::kWhile, keyword.at};
  statement.expressions.push_back(parse_condition(tokens, keyword.text()));
  statement.body.push_back(parse_statement(tokens));
  if (is_if && tokens.accept("else")) {
    statement.body.push_back(parse_statement(tokens));
  }
  return statement;
}

Statement parse_for(TokenStream& tokens) {
  tokens.take();
  const Token& opening = tokens.ahead();
  tokens.expect("(", "after 'for'");
  if (is_at_declaration(tokens)) {
    fail(tokens.ahead().at, "a loop's variable has no type: write for (n in 1:N)");
  }
  const Token& name = tokens.take_name("the loop's variable");
  Statement loop = {
      .kind = StatementKind::kForEach, .at = name.at, .name = std::string(name.text())};
  tokens.expect("in", "after the loop's variable");
  loop.expressions.push_back(parse_expression(tokens));
  if (tokens.accept(":")) {
    loop.kind = StatementKind::kFor;
    loop.expressions.push_back(parse_expression(tokens));
  }
  tokens.close(opening);
  loop.body.push_back(parse_statement(tokens));
  return loop;
}

/// Its timing is not reported.
Statement parse_profile(TokenStream& tokens) {
  tokens.take();
  const Token& opening = tokens.take();
  tokens.take();
  tokens.close(opening);
  return parse_block(tokens);
}

void parse_truncation(TokenStream& tokens, Statement& statement) {
  const Token& opening = tokens.take();
  statement.expressions.push_back(tokens.is_at(",") ? Expression() : parse_expression(tokens));
  tokens.expect(",", "between the two ends of a truncation");
  statement.expressions.push_back(tokens.is_at("]") ? Expression() : parse_expression(tokens));
  tokens.close(opening);
}

void parse_tilde(TokenStream& tokens, Expression variate, Statement& statement) {
  const Token& name = tokens.take_name("a distribution");
  const Token& opening = tokens.ahead();
  tokens.expect("(", "after the name of the distribution");
  std::vector<Expression> arguments = parse_list(tokens, opening);
  arguments.insert(arguments.begin(), std::move(variate));
  statement.kind = StatementKind::kTilde;
  statement.expressions.push_back(
      call_of(std::string(name.text()), tokens.since(name), std::move(arguments)));
  if (tokens.ahead(1).text() == "[" && tokens.accept("T")) {
    parse_truncation(tokens, statement);
  }
}

/// Before 2.33, <- assigned.
bool accept_arrow(TokenStream& tokens) {
  const bool is_arrow = tokens.is_at("<") && tokens.ahead(1).text() == "-" &&
                        tokens.ahead(1).at.offset == tokens.ahead().at.offset + 1;
  return is_arrow && tokens.accept("<") && tokens.accept("-");
}

/// Returns whether the statement is one.
bool parse_assignment(TokenStream& tokens, Statement& statement) {
  constexpr auto kCompound =
      std::to_array<std::string_view>({"+=", "-=", "*=", "/=", ".*=", "./="});
  if (tokens.is_at("-") || tokens.is_at("+") || tokens.is_at("!")) {
    return false;
  }
  Expression place = parse_postfix(tokens);
  const Token& symbol = tokens.ahead();
  const bool is_compound = std::ranges::count(kCompound, symbol.text()) > 0;
  if (is_compound) {
    tokens.take();
  } else if (!tokens.accept("=") && !accept_arrow(tokens)) {
    return false;
  }
  statement.kind = StatementKind::kAssign;
  statement.expressions.push_back(std::move(place));
  statement.expressions.push_back(parse_expression(tokens));
  if (is_compound) {
    const std::string_view operation = symbol.text().substr(0, symbol.text().size() - 1);
    statement.expressions.push_back(call_of(fmt::format("operator{}", operation), symbol.at));
  }
  return true;
}

/// An assignment, a distribution or a call.
void parse_from_expression(TokenStream& tokens, Statement& statement) {
  const std::size_t start = tokens.place();
  const Token& first = tokens.ahead();
  if (first.kind == Token::Kind::kWord && tokens.ahead(1).kind == Token::Kind::kWord &&
      !is_reserved(first.text())) {
    fail(first.at, fmt::format("'{}' is no type; the usual ones are int, real, vector and matrix",
                               first.text()));
  }
  if (parse_assignment(tokens, statement)) {
    return;
  }
  tokens.return_to(start);
  Expression expression = parse_expression(tokens);
  if (tokens.accept("~")) {
    return parse_tilde(tokens, std::move(expression), statement);
  }
  if (expression.kind != Expression::Kind::kCall || expression.name.starts_with("operator")) {
    tokens.fail_expecting("'=' after a variable, or '~' and a distribution");
  }
  statement.kind = StatementKind::kCall;
  if (expression.name == "increment_log_prob" && expression.operands.size() == 1) {
    statement.kind = StatementKind::kIncrement;
    statement.expressions = std::move(expression.operands);
  } else {
    statement.expressions.push_back(std::move(expression));
  }
}

void parse_printed(TokenStream& tokens, Statement& statement) {
  const std::string_view word = tokens.take().text();
  statement.kind = word == "print"
                       ? StatementKind::kPrint
                       : (word == "reject" ? StatementKind::kReject : StatementKind::kFatalError);
  const Token& opening = tokens.ahead();
  tokens.expect("(", fmt::format("after '{}'", word));
  statement.expressions = parse_list(tokens, opening);
}

/// One that ends in a semicolon, without that.
void parse_simple(TokenStream& tokens, Statement& statement) {
  if (tokens.accept("break")) {
    statement.kind = StatementKind::kBreak;
  } else if (tokens.accept("continue")) {
    statement.kind = StatementKind::kContinue;
  } else if (tokens.accept("return")) {
    statement.kind = StatementKind::kReturn;
    if (!tokens.is_at(";")) {
      statement.expressions.push_back(parse_expression(tokens));
    }
  } else if (tokens.is_at("print") || tokens.is_at("reject") || tokens.is_at("fatal_error")) {
    parse_printed(tokens, statement);
  } else if (tokens.ahead(1).text() != "(" && tokens.accept("target")) {
    statement.kind = StatementKind::kIncrement;
    tokens.expect("+=", "after 'target', which can only be added to");
    statement.expressions.push_back(parse_expression(tokens));
  } else if (tokens.is_at("else")) {
    fail(tokens.ahead().at, "this 'else' follows no 'if'; put several statements in braces");
  } else if (!tokens.is_at(";")) {
    parse_from_expression(tokens, statement);
  }
}

/// A statement such as {a, b} ~ normal(0, 1) begins with a brace too.
bool is_at_array_before_tilde(const TokenStream& tokens) {
  std::size_t distance = 1;
  for (int depth = 1; depth > 0; ++distance) {
    const Token& token = tokens.ahead(distance);
    if (token.text() == ";" || token.kind == Token::Kind::kEnd) {
      return false;
    }
    depth += token.text() == "{" ? 1 : (token.text() == "}" ? -1 : 0);
  }
  return tokens.ahead(distance).text() == "~";
}

bool is_at_program_block(const TokenStream& tokens) {
  return tokens.is_at("data") || tokens.is_at("transformed") || tokens.is_at("parameters") ||
         tokens.is_at("model") || tokens.is_at("generated") || tokens.is_at("functions");
}

}  // namespace

Statement parse_block(TokenStream& tokens) {
  const Token& opening = tokens.ahead();
  tokens.expect("{", "at the start of the block");
  Statement block = {StatementKind::kBlock, opening.at};
  while (!tokens.is_at("}") && !tokens.is_at_end() && !is_at_program_block(tokens)) {
    if (is_at_declaration(tokens)) {
      parse_declaration(tokens, block.body);
    } else if (!tokens.accept(";")) {
      block.body.push_back(parse_statement(tokens));
    }
  }
  tokens.close(opening);
  return block;
}

Statement parse_statement(TokenStream& tokens) {
  const TokenStream::Nested nested(tokens);
  if (tokens.is_at("{") && !is_at_array_before_tilde(tokens)) {
    return parse_block(tokens);
  }
  if (tokens.is_at("if") || tokens.is_at("while")) {
    return parse_if_or_while(tokens);
  }
  if (tokens.is_at("for")) {
    return parse_for(tokens);
  }
  if (tokens.is_at("profile") && tokens.ahead(1).text() == "(" &&
      tokens.ahead(2).kind == Token::Kind::kString) {
    return parse_profile(tokens);
  }
  const Token& first = tokens.ahead();
  Statement statement = {StatementKind::kBlock, first.at};
  if (is_at_declaration(tokens)) {
    parse_declaration(tokens, statement.body);
    return statement;
  }
  parse_simple(tokens, statement);
  statement.at = tokens.since(first);
  tokens.expect(";", "at the end of the statement");
  return statement;
}

}  // namespace mchmc::detail::stan
