#pragma once

// A recursive descent through Stan's grammar, with the older spellings that it has dropped.

#include "targets/stan/syntax/token_stream.hpp"
#include "targets/stan/syntax/tree.hpp"

namespace mchmc::detail::stan {

/// Throws InputError at the first mistake.
Program parse_program(SourceFile file, const IncludeReader& read_include);

// parse_expression.cpp

Expression parse_expression(TokenStream& tokens);
/// One with no comparison outside brackets, since a '>' ends it.
Expression parse_bound(TokenStream& tokens);
/// One with no operator between its parts, such as what is assigned to.
Expression parse_postfix(TokenStream& tokens);
/// After the opening bracket, through the closing one.
std::vector<Expression> parse_list(TokenStream& tokens, const Token& opening);

/// Throws InputError if the tree grows too tall.
Expression call_of(std::string name, const Location& at, std::vector<Expression> operands = {});

// parse_declaration.cpp

bool is_at_declaration(const TokenStream& tokens);
/// Adds a statement for each variable.
void parse_declaration(TokenStream& tokens, std::vector<Statement>& statements);
/// That of a function's argument or result.
Type parse_unsized_type(TokenStream& tokens);

// parse_statement.cpp

/// From the opening brace through the closing one.
Statement parse_block(TokenStream& tokens);
Statement parse_statement(TokenStream& tokens);

}  // namespace mchmc::detail::stan
