// The members of Evaluator for calls and distribution statements.

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include <mchmc/kit/functions.hpp>
#include "targets/compiler/graph/density_call.hpp"
#include "targets/kit/arrays/rows.hpp"
#include "targets/stan/lowering/evaluator.hpp"

namespace mchmc::detail::stan {
namespace {

/// An error names the calls that led to it, up to so many.
constexpr int kMostCallersShown = 4;
constexpr std::string_view kCallerLine = "\n  called from ";

std::string cause_in_call(const Expression& called, const InputError& error) {
  const std::string cause = counted_from_one(error.what());
  const bool is_named = called.name.starts_with("operator") || cause.starts_with(called.name);
  return located(called.at, is_named ? cause : fmt::format("{}: {}", called.name, cause));
}

/// It keeps the error's own type.
void add_caller(LocatedError& error, const Location& at) {
  const std::string_view message = error.what();
  int shown = 0;
  for (std::size_t line = message.find(kCallerLine); line != std::string::npos;
       line = message.find(kCallerLine, line + 1)) {
    ++shown;
  }
  if (shown < kMostCallersShown) {
    error = LocatedError(fmt::format("{}{}{}:{}", message, kCallerLine, at.file->name, at.line()));
  }
}

}  // namespace

Quantity Evaluator::call_on_entries(const Expression& called, std::vector<Quantity> arguments) {
  try {
    std::optional<DensityCall> density;
    // The tails of a truncation count too, since they are no priors of their parameters.
    if (called.is_of_a_variate()) {
      const bool varies =
          called.operands.front().type.base != Base::kTuple && !arguments.front().is_known();
      varies ? density.emplace(arguments.front().value()) : density.emplace();
    }
    if (called.builtin == nullptr) {
      return call_function(program_.functions[called.slot], std::move(arguments),
                           frame_->masks.active);
    }
    Quantity result = apply_to_entries(*called.builtin, {arguments, called.argument_types, *this});
    if (!result.is_known() && ++operations_traced_ > kMostOperationsTraced) {
      throw NotKnown(fmt::format("a program may take {} operations on parameters one at a time",
                                 kMostOperationsTraced));
    }
    return result;
  } catch (LocatedError& error) {
    add_caller(error, called.at);
    throw;
  } catch (const NotKnown& error) {
    throw Untraceable(cause_in_call(called, error));
  } catch (const InputError& error) {
    throw Rejection(cause_in_call(called, error), Rejection::Cause::kValue);
  }
}

Quantity Evaluator::call(const Expression& called, std::vector<Quantity> arguments) {
  Quantity entries = call_on_entries(called, std::move(arguments));
  const Form form = called.builtin != nullptr ? called.builtin->form : Form::kWhole;
  if (entries.shape().empty() || form == Form::kWhole || form == Form::kEntrywise) {
    return entries;
  }
  if (form == Form::kSumOfEntries) {
    return mchmc::sum(entries.value());
  }
  return product_of_entries(entries.value());
}

Quantity Evaluator::call_function(const Function& function, std::vector<Quantity> arguments,
                                  const Quantity& active) {
  arguments.resize(function.slot_count);
  Frame frame = {std::move(arguments), std::vector<Quantity>(function.slot_count), {active}};
  Frame* const caller = std::exchange(frame_, &frame);
  try {
    run(*function.body);
  } catch (...) {
    frame_ = caller;
    throw;
  }
  frame_ = caller;
  if (!frame.result && function.result.base != Base::kVoid) {
    throw Rejection(located(function.at, fmt::format("'{}' ends without a result", function.name)),
                    Rejection::Cause::kStatement);
  }
  return std::move(frame.result).value_or(0);
}

Quantity Evaluator::call_back(const Quantity& function, std::vector<Quantity> arguments) {
  return call_function(program_.functions[function.integer()], std::move(arguments),
                       frame_->masks.active);
}

Value Evaluator::call_back_alone(const Quantity& function, std::vector<Quantity> arguments) {
  Evaluator alone(program_, {}, settings);
  alone.depth_ = depth_;
  alone.settings.prints = false;
  const Quantity result =
      alone.call_function(program_.functions[function.integer()], std::move(arguments), 1);
  return alone.unless_rejected({result.value()}).front();
}

void Evaluator::require(const Condition& holds, std::string_view complaint) {
  const Quantity where(ValueAccess::holds(holds));
  if (!where.is_known()) {
    const Value rejection = select(holds, 0, -HUGE_VAL);
    const Quantity& active = frame_->masks.active;
    rejections.push_back(
        active.is_known() ? rejection : applied<primitive::Select>(active.value(), rejection, 0));
  } else if (const std::vector<double> each = where.numbers(); std::ranges::count(each, 0.0) > 0) {
    throw InputError(std::string(complaint));
  }
}

std::vector<Value> Evaluator::unless_rejected(std::vector<Value> values) const {
  if (!rejections.empty()) {
    const Condition is_rejected = mchmc::sum(concatenate(rejections)) < 0;
    for (Value& value : values) {
      value = select(is_rejected, NAN, value);
    }
  }
  return values;
}

Quantity Evaluator::tilde_terms(const Statement& statement, std::vector<Quantity> arguments,
                                const Quantity& lower, const Quantity& upper) {
  const std::vector<Expression>& parts = statement.expressions;
  const bool has_lower = parts.size() > 1 && !parts[1].is_omitted();
  const bool has_upper = parts.size() > 1 && !parts[2].is_omitted();
  if (!has_lower && !has_upper) {
    return call_on_entries(parts[0], std::move(arguments));
  }
  const Value density = call_on_entries(parts[0], arguments).value();
  const Value variate = arguments.front().value();
  const auto tail_at = [&](const Expression& tail, const Value& end) {
    arguments.front() = end;
    return call_on_entries(tail, arguments).value();
  };
  Value log_share = 0;
  if (has_upper) {
    require(variate <= upper.value(), "a value lies above the end of its truncation");
    log_share = tail_at(parts[4], upper.value());
  }
  if (has_lower) {
    require(variate >= lower.value(), "a value lies below the start of its truncation");
    // A count may equal the lower end, so the tail that is cut off ends one below it.
    const bool is_count = parts[3].argument_types.front().base == Base::kInt;
    const Value tail = tail_at(parts[3], is_count ? lower.value() - 1 : lower.value());
    log_share = has_upper ? log_diff_exp(log_share, tail) : tail;
  }
  // The program's own density has added its entries up already.
  const std::vector<Type>& of_tail = parts[has_upper ? 4 : 3].argument_types;
  const bool counts_once =
      density.shape().empty() && std::ranges::all_of(of_tail, &Type::is_scalar);
  return density - (counts_once ? variate.size() * log_share : log_share);
}

}  // namespace mchmc::detail::stan
