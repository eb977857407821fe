// The members of Evaluator for a distribution statement, with any truncation.

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include <mchmc/kit/functions.hpp>
#include "targets/stan/lowering/evaluator.hpp"

namespace mchmc::detail::stan {

Value Evaluator::tail_of_each_entry(const Expression& density, const Expression& tail,
                                    const std::vector<Quantity>& arguments) {
  std::vector<std::size_t> split;
  for (std::size_t k = 1; k < arguments.size(); ++k) {
    if (tail.argument_types[k] != density.argument_types[k]) {
      split.push_back(k);
    }
  }
  if (split.empty()) {
    return call_on_entries(tail, arguments).value();
  }
  const int count = arguments[split.front()].size();
  for (const std::size_t k : split) {
    if (arguments[k].size() != count) {
      throw InputError(
          fmt::format("the sizes of a truncation's arguments must agree, but are {} and {}", count,
                      arguments[k].size()));
    }
  }
  std::vector<Value> tails;
  std::vector<Quantity> entries = arguments;
  for (int i = 0; i < count; ++i) {
    for (const std::size_t k : split) {
      entries[k] = arguments[k].block(i);
    }
    tails.push_back(call_on_entries(tail, entries).value());
  }
  return stack(tails);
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
    return tail_of_each_entry(parts[0], tail, arguments);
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
  if (parts[0].builtin != nullptr && parts[has_upper ? 4 : 3].builtin != nullptr) {
    return density - log_share;
  }
  // The program's own functions add their entries up. With parameters that are all scalars, the one
  // share counts for each entry of the variate.
  const std::vector<Type>& types = parts[0].argument_types;
  const bool is_one_share =
      std::all_of(types.begin() + 1, types.end(), std::mem_fn(&Type::is_scalar));
  return mchmc::sum(density) - (is_one_share ? variate.size() * log_share : mchmc::sum(log_share));
}

}  // namespace mchmc::detail::stan
