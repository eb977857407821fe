// The members of RowLoop for statements.

#include "targets/stan/rows/row_loop.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "targets/kit/arrays/rows.hpp"

namespace mchmc::detail::stan {
namespace {

/// Fewer rounds cost less one by one, and leave their numbers in registers.
constexpr int kLeastRows = 8;

bool only_rejects(const Statement& statement) {
  return statement.kind == Statement::Kind::kReject ||
         (statement.kind == Statement::Kind::kBlock && statement.body.size() == 1 &&
          only_rejects(statement.body.front()));
}

/// The first term of a sum, or else nothing.
const Expression* first_term_of(const Expression& expression) {
  const Expression* term = &expression;
  while (term->operands.size() == 2 && (term->name == "operator+" || term->name == "operator-")) {
    term = &term->operands.front();
  }
  return term == &expression ? nullptr : term;
}

}  // namespace

// A container is moved here, since a copy of it would be copied whole at its first write.
RowLoop::RowLoop(Evaluator& evaluator, const Uses& uses)
    : evaluator_(evaluator), levels_{{{0}, {0}, 1}}, outermost_{uses.assigned} {
  for (const int slot : uses.assigned) {
    if (!uses.declared.contains(slot)) {
      Quantity& before = evaluator.variables()[slot];
      const std::vector<int> shape = before.shape();
      outermost_.variables.try_emplace(slot, shape.empty() ? before : std::exchange(before, 0),
                                       shape, 0);
    }
  }
}

bool RowLoop::try_to_run(Evaluator& evaluator, const Statement& loop, int first, int last) {
  const std::int64_t rounds = std::int64_t{last} - first + 1;
  if (rounds < kLeastRows || rounds > kMostEntries ||
      !evaluator.frame_->masks.assigning.is_known()) {
    return false;
  }
  const std::size_t terms = evaluator.terms.size();
  const std::size_t rejections = evaluator.rejections.size();
  const std::size_t notes = evaluator.notes.size();
  const std::size_t lines_printed = evaluator.lines_printed_;
  Evaluator::Frame* const frame = evaluator.frame_;
  RowLoop rows(evaluator, uses_in(loop));
  // A function that is called alike in all rows has run once, and must print in each.
  if (rows.can_run(loop, first, static_cast<int>(rounds)) &&
      evaluator.lines_printed_ == lines_printed) {
    rows.commit();
    return true;
  }
  evaluator.terms.resize(terms);
  evaluator.rejections.resize(rejections);
  evaluator.notes.resize(notes);
  evaluator.lines_printed_ = lines_printed;
  evaluator.frame_ = frame;
  evaluator.loops_by_rounds_.insert(&loop);
  for (auto& [slot, variable] : rows.outermost_.variables) {
    if (variable.level == 0) {
      evaluator.variables()[slot] = variable.take_back();
    }
  }
  return false;
}

bool RowLoop::can_run(const Statement& loop, int first, int rounds) {
  try {
    run_as_rows(loop, first, {rounds});
    return true;
  } catch (const NotByRows&) {
    return false;
  } catch (const InputError&) {
    return false;  // The rounds will meet it too, and can name the one at fault.
  }
}

void RowLoop::commit() {
  for (const auto& [slot, variable] : outermost_.variables) {
    evaluator_.variables()[slot] = variable.entries();
  }
  for (const auto& [slot, value] : last_values_) {
    evaluator_.variables()[slot] = value;
  }
}

void RowLoop::run(const Statement& statement) {
  using Kind = Statement::Kind;
  if (active_.empty()) {
    return;
  }
  const Evaluator::Descent descent(evaluator_, statement.at);
  evaluator_.count_statements(std::ssize(active_), statement.at);
  switch (statement.kind) {
    case Kind::kDeclare:
      return declare(statement);
    case Kind::kAssign:
      return assign(statement);
    case Kind::kIncrement:
    case Kind::kJacobian:
      return add_term(evaluate(statement.expressions.front()));
    case Kind::kTilde:
      return run_tilde(statement);
    case Kind::kIf:
      return run_if(statement);
    case Kind::kFor:
      return run_for(statement);
    case Kind::kBlock:
      return void(std::ranges::for_each(statement.body, [&](const Statement& each) { run(each); }));
    case Kind::kContinue:
      std::ranges::copy(std::exchange(active_, {}), std::back_inserter(frame_->continued));
      return;
    case Kind::kReturn:
      return run_return(statement);
    default:
      throw NotByRows();
  }
}

void RowLoop::declare(const Statement& declaration) {
  const DeclaredType& declared = declaration.declared.front();
  const auto is_the_same_in_all = [&](const Expression& each) { return is_uniform(each); };
  if (!std::ranges::all_of(declared.sizes, is_the_same_in_all) || !declared.parts.empty()) {
    throw NotByRows();
  }
  frame_->variables.erase(declaration.slot);
  if (!std::ranges::all_of(declaration.expressions, is_the_same_in_all)) {
    return bind(declaration.slot, evaluate(declaration.expressions.front()));
  }
  evaluator_.execute(declaration);
  if (frame_->assigned.contains(declaration.slot)) {
    const Quantity& first = evaluator_.variables()[declaration.slot];
    const int copies = level_size();
    const Value entries =
        rearranged(first.value(), {first.size(), copies}, [&](int i) { return i / copies; });
    frame_->variables.try_emplace(declaration.slot, entries, first.shape(), levels_.size() - 1);
  }
}

/// Makes a scalar variable with these values in the active rows.
void RowLoop::bind(int slot, const Quantity& values) {
  // No other row can read it, so each may as well have the value of the first.
  std::vector<int> sources(level_size());
  for (int i = 0; i < std::ssize(active_); ++i) {
    sources[active_[i]] = i;
  }
  const Quantity entries = in_rows(values, active_.size()).entries_at(sources, {level_size()});
  frame_->variables.insert_or_assign(
      slot, RowVariable(entries, {}, static_cast<int>(levels_.size()) - 1));
}

/// A scalar from outside that each row writes before anything else uses it is a temporary.
void RowLoop::make_private_if_unused(const Expression& target) {
  if (target.kind == Expression::Kind::kVariable && std::ssize(active_) == level_size()) {
    const auto found = frame_->variables.find(target.slot);
    if (found != frame_->variables.end() && found->second.level == 0 &&
        found->second.is_untouched()) {
      bind(target.slot, 0);
      last_values_[target.slot] = 0;
    }
  }
}

void RowLoop::assign(const Statement& statement) {
  const Expression& target = statement.expressions[0];
  const Expression& source = statement.expressions[1];
  const Expression* operation =
      statement.expressions.size() > 2 ? &statement.expressions[2] : nullptr;
  if (!target.type.is_scalar()) {
    throw NotByRows();
  }
  const Expression* first_term = operation == nullptr ? first_term_of(source) : nullptr;
  const bool adds_to_itself = first_term != nullptr && first_term->at.text() == target.at.text() &&
                              target.at.text().find("_rng") == std::string_view::npos;
  const Expression* outer = std::exchange(zeroed_, adds_to_itself ? first_term : nullptr);
  const Quantity values = evaluate(source);
  zeroed_ = outer;
  if (operation == nullptr && !adds_to_itself) {
    make_private_if_unused(target);
  }
  const Element element = element_of(target);
  const Accesses accesses = accesses_of(element);
  if (adds_to_itself || (operation != nullptr && operation->name == "operator+")) {
    element.variable->add(accesses, values);
  } else if (operation == nullptr) {
    element.variable->write(accesses, values);
  } else if (operation->name == "operator-") {
    element.variable->add(accesses, -values.value());
  } else {
    element.variable->write(accesses, evaluator_.call(*operation, {read(element), values}));
  }
  const auto overflows = [](double number) { return std::abs(number) >= -kUnassignedInt; };
  if (target.type.is(Base::kInt)) {
    const Quantity results =
        element.variable->entries().entries_at(accesses.places, {static_cast<int>(active_.size())});
    if (results.is_known() && std::ranges::any_of(results.numbers(), overflows)) {
      throw NotByRows();
    }
  }
}

void RowLoop::add_term(const Quantity& values) {
  evaluator_.add_term(in_rows(values, active_.size()));
}

void RowLoop::run_tilde(const Statement& statement) {
  const std::vector<Expression>& parts = statement.expressions;
  const Expression& density = parts.front();
  if (parts.size() == 1) {
    return add_term(evaluate(density));
  }
  const bool has_own_tail = parts[3].slot != kNoSlot || parts[4].slot != kNoSlot;
  if (density.builtin == nullptr || density.builtin->form == Form::kWhole || has_own_tail) {
    throw NotByRows();
  }
  std::vector<Quantity> arguments;
  for (const Expression& operand : density.operands) {
    arguments.push_back(evaluate(operand));
  }
  const Quantity lower = parts[1].is_omitted() ? 0 : evaluate(parts[1]);
  const Quantity upper = parts[2].is_omitted() ? 0 : evaluate(parts[2]);
  add_term(evaluator_.tilde_terms(statement, std::move(arguments), lower, upper));
}

void RowLoop::run_if(const Statement& statement) {
  const Quantity holds = evaluate(statement.expressions.front());
  const bool has_else = statement.body.size() > 1;
  if (!holds.is_known() && only_rejects(statement.body.front())) {
    evaluator_.require(mask_of_truth(holds).value() <= 0, {});
    return has_else ? run(statement.body.back()) : void();
  }
  std::array<Rows, 2> sides = split_by(holds);
  for (std::size_t side = 0; side < statement.body.size(); ++side) {
    active_ = std::move(sides.at(side));
    run(statement.body[side]);
    sides.at(side) = std::move(active_);
  }
  active_.clear();
  std::ranges::merge(sides[0], sides[1], std::back_inserter(active_));
}

void RowLoop::run_return(const Statement& statement) {
  if (frame_ == &outermost_ || frame_->level != levels_.size()) {
    throw NotByRows();
  }
  const Quantity values = in_rows(evaluate(statement.expressions.front()), active_.size());
  if (std::ssize(active_) == level_size()) {
    frame_->result = values;
  } else {
    frame_->result = frame_->result.value_or(Quantity::filled(0, {level_size()}));
    frame_->result->write(active_, values);
  }
  active_.clear();
}

}  // namespace mchmc::detail::stan
