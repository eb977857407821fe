// The members of Evaluator for calls and their effects.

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

}  // namespace mchmc::detail::stan
