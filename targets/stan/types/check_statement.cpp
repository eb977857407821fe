#include <fmt/format.h>

#include <algorithm>

#include "targets/stan/syntax/parser.hpp"
#include "targets/stan/types/checker.hpp"

namespace mchmc::detail::stan {
namespace {

class StatementChecker {
 public:
  explicit StatementChecker(Scope& scope) : scope_(scope) {}

  /// What they declare is forgotten afterwards.
  void check_local(std::vector<Statement>& statements) {
    for (Statement& statement : statements) {
      check(statement);
    }
    for (const Statement& statement : statements) {
      if (statement.kind == Kind::kDeclare) {
        scope_.variables.erase(statement.name);
      }
    }
  }

  void check(Statement& statement) {
    std::vector<Expression>& expressions = statement.expressions;
    switch (statement.kind) {
      case Kind::kDeclare:
        return check_declaration(statement, scope_, Lifetime::kLocal);
      case Kind::kAssign:
        return check_assignment(statement);
      case Kind::kCall:
        return check_void_call(expressions.front());
      case Kind::kIncrement:
      case Kind::kJacobian:
        return check_increment(statement);
      case Kind::kTilde:
        return check_tilde(statement);
      case Kind::kIf:
        check_condition(expressions.front(), scope_);
        return check_local(statement.body);
      case Kind::kFor:
      case Kind::kForEach:
      case Kind::kWhile:
        return check_loop(statement);
      case Kind::kBlock:
        return check_local(statement.body);
      case Kind::kBreak:
      case Kind::kContinue:
        if (loops_ == 0) {
          fail(statement.at, fmt::format("'{}' belongs in a loop", statement.at.text()));
        }
        return;
      case Kind::kReturn:
        return check_return(statement);
      case Kind::kPrint:
      case Kind::kReject:
      case Kind::kFatalError:
        return check_printed(expressions);
    }
  }

 private:
  using Kind = Statement::Kind;

  void require_assignable(const Expression& place) const {
    if (place.kind == Expression::Kind::kTuple) {
      for (const Expression& part : place.operands) {
        require_assignable(part);
      }
      return;
    }
    const Expression* whole = &place;
    while (whole->kind == Expression::Kind::kIndex || whole->kind == Expression::Kind::kTuplePart) {
      whole = &whole->operands.front();
    }
    if (whole->kind != Expression::Kind::kVariable) {
      fail(place.at, "only a variable, or a part of one, can be assigned");
    }
    if (const std::string& role = scope_.variables.at(whole->name).fixed_as; !role.empty()) {
      fail(place.at, fmt::format("'{}' is {}, and cannot be assigned here", whole->name, role));
    }
  }

  /// `jacobian` is a keyword only where no variable has that name.
  static bool adds_jacobian(const Statement& statement, const Scope& scope) {
    const std::vector<Expression>& parts = statement.expressions;
    return parts[0].kind == Expression::Kind::kVariable && parts[0].name == "jacobian" &&
           parts.back().name == "operator+" && parts.size() == 3 &&
           !scope.variables.contains("jacobian");
  }

  void check_assignment(Statement& statement) {
    std::vector<Expression>& parts = statement.expressions;
    if (adds_jacobian(statement, scope_)) {
      statement.kind = Kind::kJacobian;
      parts.pop_back();
      parts.erase(parts.begin());
      return check_increment(statement);
    }
    const Type& wanted = check_expression(parts[0], scope_);
    require_assignable(parts[0]);
    Type given = check_expression(parts[1], scope_);
    if (parts.size() == 3) {
      parts[2].at = statement.at;
      parts[2].argument_types = {wanted, given};
      resolve_call(parts[2], scope_);
      given = parts[2].type;
    }
    require_assignable_type(given, wanted, parts[0].at.text(), statement.at);
  }

  void check_void_call(Expression& call) {
    check_call(call, scope_);
    if (call.type.base != Base::kVoid) {
      fail(call.at, fmt::format("the result of '{}' is not used; assign it, or add it to the "
                                "target with 'target +='",
                                call.name));
    }
  }

  void require_place_for_target(const Statement& statement) const {
    if (!scope_.may_add_to_target()) {
      fail(statement.at, fmt::format("'{}' belongs in the model block, or a function ending in _lp",
                                     statement.kind == Kind::kTilde ? "~" : "target +="));
    }
  }

  void check_increment(Statement& statement) {
    if (statement.kind == Kind::kIncrement) {
      require_place_for_target(statement);
    } else if (!scope_.may_add_jacobian()) {
      fail(statement.at,
           "'jacobian +=' belongs in transformed parameters, or a function ending in _jacobian");
    }
    if (check_expression(statement.expressions.front(), scope_).base == Base::kTuple) {
      fail(statement.at, "a tuple cannot be added to the log density");
    }
  }

  void check_tilde(Statement& statement) {
    require_place_for_target(statement);
    Expression& density = statement.expressions.front();
    for (Expression& operand : density.operands) {
      density.argument_types.push_back(check_expression(operand, scope_));
    }
    const std::string family = density.name;
    density.name = density_named(density, scope_);
    resolve_call(density, scope_);
    if (!density.type.is_scalar()) {
      fail(density.at, fmt::format("the density '{}' must return a real", density.name));
    }
    if (statement.expressions.size() > 1) {
      check_truncation(statement, family);
    }
  }

  void check_truncation(Statement& statement, const std::string& family) {
    std::vector<Expression>& parts = statement.expressions;
    const Type of_ends = {parts[0].name.ends_with("_lpmf") ? Base::kInt : Base::kReal};
    for (const int end : {1, 2}) {
      Expression tail;
      if (!parts[end].is_omitted()) {
        check_as(parts[end], scope_, of_ends, "the end of this truncation");
        const bool is_upper_tail = parts[2].is_omitted();
        tail = call_of(family + (is_upper_tail ? "_lccdf" : "_lcdf"), parts[0].at);
        const std::string old_name = family + (is_upper_tail ? "_ccdf_log" : "_cdf_log");
        if (!is_function(tail.name, scope_) && !is_function(old_name, scope_)) {
          fail(parts[0].at, fmt::format("this truncation needs a function '{}'", tail.name));
        }
        tail.name = is_function(tail.name, scope_) ? tail.name : old_name;
        tail.argument_types = parts[0].argument_types;
        tail.argument_types.front() = of_ends;
        const bool has_both_ends = !parts[1].is_omitted() && !parts[2].is_omitted();
        if (has_both_ends) {
          take_single_entries(tail, scope_);
        }
        resolve_call(tail, scope_);
      }
      parts.push_back(std::move(tail));
    }
  }

  Type type_of_loop_variable(Statement& loop) {
    if (loop.kind == Kind::kFor) {
      for (Expression& end : loop.expressions) {
        check_as(end, scope_, {Base::kInt}, "the end of a loop's range");
      }
      return {Base::kInt};
    }
    const Type& container = check_expression(loop.expressions.front(), scope_);
    if (container.axes() == 0) {
      fail(loop.expressions.front().at,
           fmt::format("a loop runs over a range such as 1:N, or a container, not over {}",
                       to_text(container)));
    }
    return container.array_axes > 0 ? container.with_array_axes(container.array_axes - 1)
                                    : Type{Base::kReal};
  }

  void check_loop(Statement& loop) {
    if (loop.kind == Kind::kWhile) {
      check_condition(loop.expressions.front(), scope_);
    } else {
      const Type type = type_of_loop_variable(loop);
      loop.slot = declare(loop.at, type, "the variable of a loop", scope_);
    }
    ++loops_;
    check_local(loop.body);
    --loops_;
    scope_.variables.erase(loop.name);
  }

  void check_return(Statement& statement) {
    if (scope_.function == nullptr) {
      fail(statement.at, "'return' belongs in a function");
    }
    const Type& wanted = scope_.function->result;
    if (statement.expressions.empty() != (wanted.base == Base::kVoid)) {
      fail(statement.at,
           fmt::format("'{}' is declared to return {}", scope_.function->name, to_text(wanted)));
    }
    for (Expression& value : statement.expressions) {
      check_as(value, scope_, wanted, fmt::format("the result of '{}'", scope_.function->name));
    }
  }

  void check_printed(std::vector<Expression>& items) {
    for (Expression& item : items) {
      if (item.kind != Expression::Kind::kString) {
        check_expression(item, scope_);
      }
    }
  }

  Scope& scope_;
  int loops_ = 0;  // around the statement
};

}  // namespace

void check_statement(Statement& statement, Scope& scope) {
  StatementChecker(scope).check(statement);
}

}  // namespace mchmc::detail::stan
