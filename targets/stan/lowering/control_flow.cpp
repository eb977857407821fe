// The members of Evaluator for branches, loops and jumps.

#include <fmt/format.h>

#include <utility>

#include "targets/stan/lowering/evaluator.hpp"
#include "targets/stan/rows/row_loop.hpp"

namespace mchmc::detail::stan {

Evaluator::Masks Evaluator::Masks::within(const Quantity& mask) const {
  return {intersection_of(active, mask), intersection_of(assigning, mask)};
}

Evaluator::Masks Evaluator::Masks::with(const Masks& others) const {
  return {union_of(active, others.active), union_of(assigning, others.assigning)};
}

void Evaluator::attempt(const std::function<void()>& work) {
  if (frame_->masks.active.is_known()) {
    return work();
  }
  try {
    work();
  } catch (const Rejection& rejection) {
    if (rejection.cause != Rejection::Cause::kStatement) {
      note(fmt::format("any point that comes to this is rejected: {}", rejection.what()));
    }
    rejections.push_back(applied<primitive::Select>(frame_->masks.active.value(), -HUGE_VAL, 0));
    frame_->masks = {0, 0};
  }
}

// A path that ends in a rejection may as well go on after the branch, which keeps the masks simple.
void Evaluator::branch(const Quantity& holds, const std::function<void()>& if_true,
                       const std::function<void()>& if_false) {
  if (holds.is_known()) {
    return is_nowhere(holds) ? if_false() : if_true();
  }
  Frame& frame = *frame_;
  const Masks before = frame.masks;
  const int returns = frame.returns;
  const int jumps = frame.jumps.breaks + frame.jumps.continues;
  const std::size_t unmerged = frame.unmerged.size();
  frame.masks = before.within(holds);
  attempt(if_true);
  const Masks after_true = frame.masks;
  widen_to(before.within(negation_of(holds)), unmerged);
  attempt(if_false);
  if (frame.jumps.breaks + frame.jumps.continues != jumps) {
    const Masks after_false = frame.masks;
    widen_to(before, unmerged);
    frame.masks = after_true.with(after_false);
  } else if (frame.returns != returns) {
    widen_to({union_of(after_true.active, frame.masks.active), before.assigning}, unmerged);
  } else {
    widen_to(before, unmerged);
  }
}

void Evaluator::widen_to(Masks masks, std::size_t first) {
  Frame& frame = *frame_;
  frame.masks = std::move(masks);
  while (frame.unmerged.size() > first &&
         !is_same_mask(frame.unmerged.back().mask, frame.masks.assigning)) {
    const auto& [slot, mask, outside, declared_under] = frame.unmerged.back();
    frame.variables[slot] = merged(mask, frame.variables[slot], outside);
    frame.declared_under[slot] = declared_under;
    frame.unmerged.pop_back();
  }
}

void Evaluator::run_if(const Statement& statement) {
  const std::vector<Statement>& branches = statement.body;
  branch(
      mask_of_truth(evaluate(statement.expressions.front())), [&] { run(branches[0]); },
      [&] {
        if (branches.size() > 1) {
          run(branches[1]);
        }
      });
}

void Evaluator::run_rounds(const Statement& loop, const std::function<bool()>& begin_round) {
  Frame& frame = *frame_;
  const Masks before = frame.masks;
  const int returns = frame.returns;
  const std::size_t unmerged = frame.unmerged.size();
  const Jumps of_outer_loop = std::exchange(frame.jumps, {});
  while (!is_nowhere(frame.masks.active) && begin_round()) {
    const Masks at_start = frame.masks;
    const int exits = frame.returns + frame.jumps.breaks;
    const std::size_t unmerged_at_start = frame.unmerged.size();
    run(loop.body.front());
    if (frame.jumps.continues > 0) {
      const bool has_exit = frame.returns + frame.jumps.breaks != exits;
      widen_to(has_exit ? frame.masks.with(frame.jumps.continued) : at_start, unmerged_at_start);
      frame.jumps.continues = 0;
      frame.jumps.continued = {0, 0};
    }
  }
  if (frame.returns != returns) {
    widen_to({union_of(frame.masks.active, frame.jumps.broken.active), before.assigning}, unmerged);
  } else if (frame.jumps.breaks > 0) {
    widen_to(before, unmerged);
  }
  frame.jumps = of_outer_loop;
}

void Evaluator::run_for(const Statement& loop) {
  std::int64_t next = known_int(loop.expressions[0], "a loop's range");
  // As in Stan, the end is evaluated again for each round.
  const auto last = [&] { return known_int(loop.expressions[1], "a loop's range"); };
  if (settings.runs_loops_by_rows && !loops_by_rounds_.contains(&loop) &&
      RowLoop::try_to_run(*this, loop, static_cast<int>(next), last())) {
    return;
  }
  run_rounds(loop, [&] {
    frame_->variables[loop.slot] = static_cast<double>(next);
    return next++ <= last();
  });
}

void Evaluator::run_for_each(const Statement& loop) {
  const Expression& written = loop.expressions.front();
  const auto container_now = [&] {
    const Quantity container = evaluate(written);
    // Stan's compiler goes through a matrix by rows, though its manual says by columns.
    return written.type.is(Base::kMatrix) ? container.block(0, {container.size()}) : container;
  };
  // Stan reads a plain variable as the loop goes, and evaluates any other expression once.
  const bool is_changed_by_body =
      written.kind == Expression::Kind::kVariable && reads_any_of(written, uses_in(loop).assigned);
  const Quantity at_first = container_now();
  int done = 0;
  run_rounds(loop, [&] {
    if (done == at_first.shape().front()) {
      return false;
    }
    const std::array<Subscript, 1> subscript = {{{written.at, ++done}}};
    frame_->variables[loop.slot] =
        part_at(is_changed_by_body ? container_now() : at_first, subscript, loop.name);
    return true;
  });
}

void Evaluator::run_while(const Statement& loop) {
  const int returns = frame_->returns;
  run_rounds(loop, [&] {
    const Quantity holds = evaluate(loop.expressions.front());
    const int varying_exits = frame_->returns - returns + frame_->jumps.breaks;
    if (!holds.is_known() || varying_exits > kMostVaryingExits) {
      throw Untraceable(located(loop.at.through(loop.expressions.front().at),
                                "a while loop whose end depends on a parameter is not supported; "
                                "write a for loop with a largest number of rounds, and a break"));
    }
    return holds.number() != 0;
  });
}

void Evaluator::jump(const Statement& statement) {
  Frame& frame = *frame_;
  if (statement.kind == Statement::Kind::kBreak) {
    ++frame.jumps.breaks;
    frame.jumps.broken = frame.jumps.broken.with(frame.masks);
  } else if (statement.kind == Statement::Kind::kContinue) {
    ++frame.jumps.continues;
    frame.jumps.continued = frame.jumps.continued.with(frame.masks);
  } else {
    for (const Expression& expression : statement.expressions) {
      const Quantity value = evaluate(expression);
      frame.result = frame.result ? merged(frame.masks.active, value, *frame.result) : value;
    }
    ++frame.returns;
  }
  frame.masks = {0, 0};
}

}  // namespace mchmc::detail::stan
