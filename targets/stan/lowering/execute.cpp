// The members of Evaluator for statements that neither branch nor repeat.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "targets/stan/lowering/evaluator.hpp"

namespace mchmc::detail::stan {
namespace {

constexpr std::int64_t kStatementsBetweenHeeds = 1 << 14;
constexpr std::size_t kMostLinesPrinted = 50;
constexpr std::size_t kMostBytesPrinted = 400;  // of one container

std::string printed_form(const Quantity& value) {
  if (value.shape().empty() && !value.is_tuple()) {
    return value.is_known() ? fmt::format("{:g}", value.number()) : "?";
  }
  const int count =
      value.shape().empty() ? static_cast<int>(value.parts().size()) : value.shape()[0];
  std::string text;
  for (int i = 0; i < count && text.size() < kMostBytesPrinted; ++i) {
    const std::array<Subscript, 1> subscript = {{{{}, i + 1}}};
    text += (i == 0 ? "" : ",") +
            printed_form(value.shape().empty() ? value.parts()[i] : part_at(value, subscript, ""));
    text += i + 1 < count && text.size() >= kMostBytesPrinted ? ",..." : "";
  }
  return value.shape().empty() ? '(' + text + ')' : '[' + text + ']';
}

bool are_finite_if_known(const Quantity& term) {
  const auto is_finite_number = [](double number) { return std::isfinite(number); };
  return !term.is_known() || std::ranges::all_of(term.numbers(), is_finite_number);
}

}  // namespace

void Evaluator::count_statements(std::int64_t count, const Location& at) {
  const std::int64_t before = std::exchange(statements_run_, statements_run_ + count);
  if (statements_run_ > settings.most_statements) {
    throw EndlessProgram(located(
        at, fmt::format(
                "this has not ended after {} statements, which is the limit; does its loop end?",
                settings.most_statements)));
  }
  if (settings.heed &&
      before / kStatementsBetweenHeeds != statements_run_ / kStatementsBetweenHeeds) {
    settings.heed();
  }
}

void Evaluator::run(const Statement& statement) {
  const Descent descent(*this, statement.at);
  count_statements(1, statement.at);
  attempt([&] { at_place(statement.at, [&] { execute(statement); }); });
}

void Evaluator::execute(const Statement& statement) {
  using Kind = Statement::Kind;
  const std::vector<Expression>& expressions = statement.expressions;
  switch (statement.kind) {
    case Kind::kDeclare:
      declare(statement.slot, unassigned(statement.declared.front()));
      for (const Expression& value : expressions) {
        write_part(frame_->variables[statement.slot], {}, evaluate(value), 1, statement.name);
      }
      return;
    case Kind::kAssign:
      return assign(expressions[0], evaluate(expressions[1]),
                    expressions.size() > 2 ? &expressions[2] : nullptr);
    case Kind::kCall:
      evaluate(expressions.front());
      return;
    case Kind::kIncrement:
    case Kind::kJacobian:
      return add_term(evaluate(expressions.front()));
    case Kind::kTilde:
      return run_tilde(statement);
    case Kind::kIf:
      return run_if(statement);
    case Kind::kFor:
      return run_for(statement);
    case Kind::kForEach:
      return run_for_each(statement);
    case Kind::kWhile:
      return run_while(statement);
    case Kind::kBlock:
      for (auto next = statement.body.begin();
           next != statement.body.end() && !is_nowhere(frame_->masks.active); ++next) {
        run(*next);
      }
      return;
    case Kind::kBreak:
    case Kind::kContinue:
    case Kind::kReturn:
      return jump(statement);
    case Kind::kPrint:
      return print(expressions);
    case Kind::kReject:
      throw Rejection(located(statement.at, "rejected: " + text_of(expressions)),
                      Rejection::Cause::kStatement);
    case Kind::kFatalError:
      throw Rejection(located(statement.at, "fatal error: " + text_of(expressions)),
                      Rejection::Cause::kValue);
  }
}

Quantity Evaluator::unassigned(const DeclaredType& declared, std::vector<int> outer_shape) {
  std::ranges::copy(shape_of(declared), std::back_inserter(outer_shape));
  if (declared.parts.empty()) {
    return Quantity::filled(declared.type.base == Base::kInt ? kUnassignedInt : NAN,
                            std::move(outer_shape));
  }
  std::vector<Quantity> parts;
  for (const DeclaredType& part : declared.parts) {
    parts.push_back(unassigned(part, outer_shape));
  }
  return Quantity::tuple(std::move(parts), std::move(outer_shape));
}

void Evaluator::declare(int slot, Quantity value) {
  frame_->variables[slot] = std::move(value);
  frame_->declared_under[slot] = frame_->masks.assigning;
}

void Evaluator::assign(const Expression& target, const Quantity& value,
                       const Expression* operation) {
  if (target.kind == Expression::Kind::kTuple) {
    for (std::size_t k = 0; k < target.operands.size(); ++k) {
      assign(target.operands[k], value.parts()[k], nullptr);
    }
    return;
  }
  Quantity temporary;
  const Place place = place_of(target, temporary);
  if (place.root->kind != Expression::Kind::kVariable) {
    fail(target.at, "on the left of an assignment, only the last [ ] may have ranges or arrays");
  }
  const std::string_view name = place.root->name;
  const Quantity& mask = frame_->masks.assigning;
  const int slot = place.root->slot;
  if (place.root->type.is(Base::kInt) && !mask.is_known() &&
      !is_same_mask(mask, frame_->declared_under[slot])) {
    frame_->unmerged.push_back(
        {slot, mask, *place.whole, std::exchange(frame_->declared_under[slot], mask)});
  }
  const bool is_own_mask = is_same_mask(mask, frame_->declared_under[slot]);
  const Quantity result =
      operation == nullptr
          ? value
          : call(*operation, {part_at(*place.whole, place.subscripts, name), value});
  write_part(*place.whole, place.subscripts, result, is_own_mask ? Quantity(1) : mask, name);
}

void Evaluator::add_term(const Quantity& term) {
  const Quantity& active = frame_->masks.active;
  if (!active.is_known()) {
    terms.push_back(applied<primitive::Select>(active.value(), term.value(), 0));
  } else if (are_finite_if_known(term)) {
    terms.push_back(term.value());
  } else {
    throw InputError(
        fmt::format("this adds {} to the log density at every point", printed_form(term)));
  }
}

void Evaluator::run_tilde(const Statement& statement) {
  const std::vector<Expression>& parts = statement.expressions;
  std::vector<Quantity> arguments = evaluate_all(parts[0].operands);
  const bool is_truncated = parts.size() > 1;
  const Quantity lower = is_truncated ? evaluate(parts[1]) : 0;
  const Quantity upper = is_truncated ? evaluate(parts[2]) : 0;
  const Quantity density = tilde_terms(statement, std::move(arguments), lower, upper);
  // After a tilde, Stan drops a constant of its own densities, even one that is not finite.
  if (parts[0].builtin == nullptr || are_finite_if_known(density)) {
    add_term(density);
  }
}

std::string Evaluator::text_of(const std::vector<Expression>& items) {
  std::string text;
  for (const Expression& item : items) {
    text += item.kind == Expression::Kind::kString ? item.name : printed_form(evaluate(item));
  }
  return text;
}

void Evaluator::print(const std::vector<Expression>& items) {
  if (!settings.prints) {
    note("print() shows only what transformed data prints, since the rest runs in compiled form");
  } else if (lines_printed_++ < kMostLinesPrinted) {
    notes.push_back("printed: " + text_of(items));
  } else {
    note(fmt::format("only the first {} lines that the program prints are shown",
                     kMostLinesPrinted));
  }
}

void Evaluator::note(const std::string& text) {
  if (std::ranges::count(notes, text) == 0 && notes.size() < 2 * kMostLinesPrinted) {
    notes.push_back(text);
  }
}

}  // namespace mchmc::detail::stan
