// The members of RowLoop for expressions.

#include <algorithm>
#include <numeric>
#include <utility>

#include <mchmc/kit/functions.hpp>
#include "targets/stan/rows/row_loop.hpp"

namespace mchmc::detail::stan {
namespace {

/// Of a vector that a row reduces entry by entry.
constexpr int kLongestReduced = 64;

bool acts_in_each_call(const Expression& expression) {
  const std::string& name = expression.name;
  return expression.kind == Expression::Kind::kTarget ||
         (expression.kind == Expression::Kind::kCall &&
          (name.ends_with("_rng") || name.ends_with("_lp") || name.ends_with("_jacobian")));
}

bool is_whole_axis(const Expression& index) {
  return index.kind == Expression::Kind::kRange &&
         std::ranges::all_of(index.operands, &Expression::is_omitted);
}

}  // namespace

bool RowLoop::is_uniform(const Expression& expression) const {
  if (expression.kind == Expression::Kind::kVariable) {
    const bool is_temporary = frame_ == &outermost_ && last_values_.contains(expression.slot);
    return expression.type.base == Base::kFunction ||
           !(frame_->variables.contains(expression.slot) || is_temporary);
  }
  return !acts_in_each_call(expression) &&
         std::ranges::all_of(expression.operands,
                             [&](const Expression& operand) { return is_uniform(operand); });
}

Quantity RowLoop::evaluate(const Expression& expression) {
  using Kind = Expression::Kind;
  if (!expression.type.is_scalar()) {
    throw NotByRows();
  }
  if (&expression == zeroed_) {
    return 0;
  }
  if (is_uniform(expression)) {
    return evaluator_.evaluate(expression);
  }
  const Evaluator::Descent descent(evaluator_, expression.at);
  const auto operand = [&](int k) { return [&, k] { return evaluate(expression.operands[k]); }; };
  const auto truth_of_right = [&] { return mask_of_truth(operand(1)()); };
  switch (expression.kind) {
    case Kind::kVariable:
    case Kind::kIndex:
      return read(element_of(expression));
    case Kind::kCall:
      return evaluate_call(expression);
    case Kind::kAnd:
      return choose(operand(0)(), truth_of_right, [] { return Quantity(0); });
    case Kind::kOr:
      return choose(
          operand(0)(), [] { return Quantity(1); }, truth_of_right);
    case Kind::kChoice:
      return choose(operand(0)(), operand(1), operand(2));
    default:
      throw NotByRows();
  }
}

std::array<RowLoop::Rows, 2> RowLoop::split_by(const Quantity& condition) const {
  const std::vector<double> holds = in_rows(condition, active_.size()).numbers();
  std::array<Rows, 2> sides;
  for (std::size_t i = 0; i < active_.size(); ++i) {
    sides.at(holds[i] != 0 ? 0 : 1).push_back(active_[i]);
  }
  return sides;
}

Quantity RowLoop::choose(const Quantity& condition, const std::function<Quantity()>& if_true,
                         const std::function<Quantity()>& if_false) {
  const std::array<Rows, 2> sides = split_by(condition);
  if (sides[0].empty() || sides[1].empty()) {
    return sides[1].empty() ? if_true() : if_false();
  }
  Quantity result = Quantity::filled(0, {level_size()});
  const Rows all = std::exchange(active_, sides[0]);
  result.write(active_, in_rows(if_true(), sides[0].size()));
  active_ = sides[1];
  result.write(active_, in_rows(if_false(), sides[1].size()));
  active_ = all;
  return result.entries_at(all, {static_cast<int>(all.size())});
}

Quantity RowLoop::evaluate_call(const Expression& call) {
  if (call.builtin == nullptr) {
    return call_function(call);
  }
  if (call.builtin->form == Form::kWhole) {
    return evaluate_reduction(call);
  }
  std::vector<Quantity> arguments;
  for (const Expression& operand : call.operands) {
    // Each row needs a draw of its own.
    const Quantity values = evaluate(operand);
    arguments.push_back(acts_in_each_call(call) ? in_rows(values, active_.size()) : values);
  }
  if (arguments.empty() || call.name.ends_with("_jacobian")) {
    throw NotByRows();
  }
  return evaluator_.call_on_entries(call, std::move(arguments));
}

Quantity RowLoop::call_function(const Expression& call) {
  const Function& function = evaluator_.program_.functions[call.slot];
  Evaluator::Frame of_uniform = {std::vector<Quantity>(function.slot_count),
                                 std::vector<Quantity>(function.slot_count),
                                 {evaluator_.frame_->masks.active}};
  std::map<int, Quantity> by_rows;
  for (int k = 0; k < std::ssize(call.operands); ++k) {
    if (is_uniform(call.operands[k])) {
      of_uniform.variables[k] = evaluator_.evaluate(call.operands[k]);
    } else {
      by_rows[k] = evaluate(call.operands[k]);
    }
  }

  // After an exception, try_to_run() gives the evaluator its frame back.
  Frame frame = {.assigned = uses_in(*function.body).assigned, .level = levels_.size()};
  Frame* const caller = std::exchange(frame_, &frame);
  Evaluator::Frame* const uniform_caller = std::exchange(evaluator_.frame_, &of_uniform);
  for (const auto& [slot, values] : by_rows) {
    bind(slot, values);
  }
  const Rows rows = active_;
  run(*function.body);
  if (!active_.empty() || !frame.result) {
    throw NotByRows();
  }
  active_ = rows;
  frame_ = caller;
  evaluator_.frame_ = uniform_caller;
  return frame.result->entries_at(rows, {static_cast<int>(rows.size())});
}

/// A dot product, a sum or a log_sum_exp of vectors.
Quantity RowLoop::evaluate_reduction(const Expression& call) {
  const bool is_dot = call.name == "operator*" || call.name == "dot_product";
  const bool is_sum = is_dot || call.name == "sum";
  const auto is_of_one_axis = [](const Type& type) { return type.axes() == 1; };
  if ((!is_sum && call.name != "log_sum_exp") || call.operands.size() != (is_dot ? 2 : 1) ||
      !std::ranges::all_of(call.argument_types, is_of_one_axis)) {
    throw NotByRows();
  }
  const bool is_swapped = is_uniform(call.operands.front());
  const Element rows = element_of(is_swapped ? call.operands.back() : call.operands.front());
  const Expression& other = is_swapped ? call.operands.front() : call.operands.back();
  const Element factors = is_dot ? element_of(other) : rows;
  if (rows.length != factors.length || rows.length == 0) {
    throw NotByRows();
  }
  if (is_dot && rows.variable == nullptr && rows.whole.is_known() && is_uniform(other)) {
    const std::vector<int> shape = {static_cast<int>(active_.size()), rows.length};
    std::vector<int> places(size_of(shape));
    for (int i = 0; i < std::ssize(places); ++i) {
      places[i] = rows.firsts[i / rows.length] + i % rows.length * rows.stride;
    }
    return matmul(rows.whole.entries_at(std::move(places), shape).value(),
                  evaluator_.evaluate(other).value());
  }
  if (rows.length > kLongestReduced) {
    throw NotByRows();
  }
  Value total;
  for (int entry = 0; entry < rows.length; ++entry) {
    Value term = read(rows, entry).value();
    term = is_dot ? term * read(factors, entry).value() : term;
    total = entry == 0 ? term : (is_sum ? total + term : log_sum_exp(total, term));
  }
  return total;
}

RowLoop::Element RowLoop::element_of(const Expression& expression) {
  std::vector<const Expression*> indices;
  const Expression* root = &expression;
  for (; root->kind == Expression::Kind::kIndex && !is_uniform(*root); root = &root->operands[0]) {
    const bool is_inner = !indices.empty();
    for (auto k = std::ssize(root->operands) - 1; k > 0; --k) {
      indices.insert(indices.begin(), &root->operands[k]);
      if (is_inner && is_whole_axis(root->operands[k])) {
        throw NotByRows();
      }
    }
  }
  Element element = {.firsts = std::vector<int>(active_.size())};
  if (is_uniform(*root)) {
    element.whole = evaluator_.evaluate(*root);
  } else if (root->kind == Expression::Kind::kVariable && frame_->variables.contains(root->slot)) {
    element.variable = &frame_->variables.at(root->slot);
  } else {
    throw NotByRows();
  }

  const std::vector<int> shape = element.variable ? element.variable->shape : element.whole.shape();
  for (std::size_t axis = 0; axis < shape.size(); ++axis) {
    const int length = shape[axis];
    const bool is_open = axis >= indices.size() || is_whole_axis(*indices[axis]);
    const std::vector<double> positions =
        in_rows(is_open ? Quantity(1) : evaluate(*indices[axis]), active_.size()).numbers();
    for (std::size_t i = 0; i < positions.size(); ++i) {
      if (!(positions[i] >= 1 && positions[i] <= length)) {
        throw NotByRows();
      }
      element.firsts[i] = element.firsts[i] * length + static_cast<int>(positions[i]) - 1;
    }
    element.stride = is_open ? 1 : element.stride * length;
    element.length = is_open ? length : element.length;
  }
  return element;
}

Accesses RowLoop::accesses_of(const Element& element, int entry) const {
  const int level = element.variable != nullptr ? element.variable->level : 0;
  const auto copies = static_cast<int>(levels_[level].times.size());
  Accesses accesses;
  for (std::size_t i = 0; i < active_.size(); ++i) {
    int copy = active_[i];
    for (auto inner = std::ssize(levels_) - 1; inner > level; --inner) {
      copy = levels_[inner].parents[copy];
    }
    accesses.places.push_back((element.firsts[i] + entry * element.stride) * copies + copy);
    accesses.times.push_back(levels_.back().times[active_[i]]);
  }
  return accesses;
}

Quantity RowLoop::read(const Element& element, int entry) const {
  Accesses accesses = accesses_of(element, entry);
  if (element.variable != nullptr) {
    return element.variable->read(accesses);
  }
  return element.whole.entries_at(std::move(accesses.places), {static_cast<int>(active_.size())});
}

}  // namespace mchmc::detail::stan
