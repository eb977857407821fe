#include <fmt/format.h>

#include <algorithm>

#include "targets/stan/library/library.hpp"
#include "targets/stan/library/unsupported.hpp"
#include "targets/stan/types/checker.hpp"
#include "targets/stan/types/signature.hpp"

namespace mchmc::detail::stan {
namespace {

constexpr std::string_view kOperatorPrefix = "operator";

/// The function that a name stands for. A density keeps its constants under either name, and the
/// endings in _log were those of Stan before 2.33.
std::string usual_name(const std::string& name, const Scope& scope) {
  constexpr auto kEndings =
      std::to_array<std::pair<std::string_view, std::string_view>>({{"_lupdf", "_lpdf"},
                                                                    {"_lupmf", "_lpmf"},
                                                                    {"_ccdf_log", "_lccdf"},
                                                                    {"_cdf_log", "_lcdf"},
                                                                    {"_log", "_lpdf"},
                                                                    {"_log", "_lpmf"}});
  for (const auto& [written, usual] : kEndings) {
    if (name.ends_with(written) && !is_function(name, scope)) {
      std::string other = fmt::format("{}{}", name.substr(0, name.size() - written.size()), usual);
      if (is_function(other, scope)) {
        return other;
      }
    }
  }
  return name;
}

std::vector<std::string_view> function_names(const Scope& scope) {
  std::vector<std::string_view> names = library().names();
  for (const Function& function : scope.functions) {
    names.emplace_back(function.name);
  }
  return names;
}

void refuse_if_unsupported(const std::string& name, const Location& at) {
  if (is_unsupported_function(name)) {
    fail(at, fmt::format("Stan's function '{}' is not supported", name));
  }
}

void require_function(Expression& call, const Scope& scope) {
  call.name = usual_name(call.name, scope);
  if (!is_function(call.name, scope)) {
    refuse_if_unsupported(call.name, call.at);
    const bool is_variable = scope.variables.contains(call.name);
    fail(call.at, fmt::format("there is no function '{}'{}", call.name,
                              is_variable ? "; a variable is indexed with [ ]"
                                          : suggestion(call.name, function_names(scope))));
  }
}

std::optional<int> promotions_for(const Function& function, const std::vector<Type>& arguments) {
  return promotions({Base::kTuple, 0, arguments}, {Base::kTuple, 0, function.argument_types});
}

/// The program's function that takes these arguments with the fewest promotions, if any does.
int own_function_for(const std::string& name, const std::vector<Type>& arguments,
                     const Location& at, const Scope& scope) {
  std::multimap<int, int> fitting;
  for (int slot = 0; slot < std::ssize(scope.functions); ++slot) {
    const Function& function = scope.functions[slot];
    if (function.name == name && function.body) {
      if (const std::optional<int> count = promotions_for(function, arguments)) {
        fitting.emplace(*count, slot);
      }
    }
  }
  if (!fitting.empty() && fitting.count(fitting.begin()->first) > 1) {
    fail(at,
         fmt::format("two functions named '{}' fit ({}) equally well", name, to_text(arguments)));
  }
  return fitting.empty() ? kNoSlot : fitting.begin()->second;
}

[[noreturn]] void refuse_arguments(const std::string& name, const std::vector<Type>& arguments,
                                   const Location& at, const Scope& scope) {
  if (name.starts_with(kOperatorPrefix)) {
    const bool is_of_vectors =
        arguments.size() == 2 && arguments[0] == arguments[1] && arguments[0].element_axes() == 1;
    const bool has_array = std::ranges::any_of(arguments, &Type::array_axes);
    const std::string symbol = name.substr(kOperatorPrefix.size());
    const bool has_dotted_form = is_function(fmt::format("operator.{}", symbol), scope);
    const std::string hint =
        has_array ? "; arrays have no arithmetic, but to_vector() converts one"
                  : (is_of_vectors && has_dotted_form ? "; entry by entry, it is ." + symbol : "");
    fail(at, fmt::format("the operator {} cannot take ({}){}", symbol, to_text(arguments), hint));
  }
  std::string forms;
  for (const Function& function : scope.functions) {
    if (function.name == name && function.body) {
      forms += fmt::format("\n    {}({})", name, to_text(function.argument_types));
    }
  }
  for (const Builtin& builtin : library().entries_named(name)) {
    for (const std::string& list : argument_lists(builtin.signatures)) {
      forms += fmt::format("\n    {}({}{}{})", name, builtin.callback ? "function, " : "", list,
                           builtin.passes_on_arguments ? ", ..." : "");
    }
  }
  const std::string cause =
      fmt::format("'{}' cannot take the {} argument{} ({})", name, arguments.size(),
                  arguments.size() == 1 ? "" : "s", to_text(arguments));
  throw LocatedError(fmt::format("{}\n  It takes:{}", located(at, cause), forms));
}

std::optional<Match> match_of(const Builtin& builtin, const std::vector<Type>& arguments) {
  if (!builtin.callback) {
    return match_with(builtin.signatures, arguments);
  }
  const auto most_left_over = builtin.passes_on_arguments ? std::ssize(arguments) - 1 : 0;
  for (int left_over = 0; !arguments.empty() && left_over <= most_left_over; ++left_over) {
    const std::vector<Type> own(arguments.begin() + 1, arguments.end() - left_over);
    if (std::optional<Match> match = match_with(builtin.signatures, own)) {
      return match;
    }
  }
  return std::nullopt;
}

void resolve_callback(Expression& call, const Scope& scope) {
  Expression& passed = call.operands.front();
  const Callback wanted = call.builtin->callback(call.argument_types);
  const std::string name = usual_name(passed.name, scope);
  passed.slot = own_function_for(name, wanted.arguments, passed.at, scope);
  const bool has_effects =
      name.ends_with("_rng") || name.ends_with("_lp") || name.ends_with("_jacobian");
  if (passed.slot == kNoSlot || has_effects ||
      !promotions(scope.functions[passed.slot].result, wanted.result)) {
    fail(passed.at,
         fmt::format("{} needs a plain function of the program, declared as {} {}({})", call.name,
                     to_text(wanted.result), passed.name, to_text(wanted.arguments)));
  }
}

void require_right_place(const Expression& call, const Scope& scope) {
  const auto require = [&](std::string_view suffix, bool is_allowed, std::string_view blocks) {
    if (call.name.ends_with(suffix) && !is_allowed) {
      fail(call.at, fmt::format("'{}' may only be called in {}, or in a function ending in {}",
                                call.name, blocks, suffix));
    }
  };
  require("_rng", scope.may_draw(), "transformed data, generated quantities");
  require("_lp", scope.may_call_lp(), "transformed parameters, the model");
  // Programs from before 2.36 may have plain functions with this ending.
  require("_jacobian", scope.may_add_jacobian() || call.builtin == nullptr,
          "transformed parameters");
}

void require_right_bar(const Expression& call) {
  const bool needs_bar = call.is_of_a_variate();
  if (needs_bar && !call.has_bar && call.operands.size() > 1) {
    fail(call.at, fmt::format("a bar must follow the first argument: {}(y | ...)", call.name));
  }
  if (!needs_bar && call.has_bar && !call.name.ends_with("_cdf")) {
    fail(call.at, fmt::format("'{}' takes no bar; only names that end in _lpdf, _lpmf, _cdf, "
                              "_lcdf or _lccdf do",
                              call.name));
  }
}

}  // namespace

bool is_function(const std::string& name, const Scope& scope) {
  return !library().entries_named(name).empty() ||
         std::ranges::count(scope.functions, name, &Function::name) > 0;
}

std::string density_named(const Expression& call, const Scope& scope) {
  // If a program has both, an int goes to the mass function.
  const bool is_discrete = call.argument_types.front().base == Base::kInt;
  for (const char* ending : {is_discrete ? "_lpmf" : "_lpdf", "_lpdf", "_lpmf"}) {
    if (is_function(call.name + ending, scope)) {
      return call.name + ending;
    }
  }
  if (std::ranges::count(scope.functions, call.name + "_log", &Function::name) > 0) {
    return call.name + "_log";
  }
  refuse_if_unsupported(call.name + "_lpdf", call.at);
  std::vector<std::string_view> families;
  for (const std::string_view name : function_names(scope)) {
    if (name.ends_with("_lpdf") || name.ends_with("_lpmf")) {
      families.push_back(name.substr(0, name.rfind('_')));
    }
  }
  const bool has_ending = call.name.ends_with("_lpdf") || call.name.ends_with("_lpmf");
  fail(call.at, fmt::format("there is no distribution '{}'{}", call.name,
                            has_ending ? "; after ~, its name has no _lpdf or _lpmf"
                                       : suggestion(call.name, families)));
}

void take_single_entries(Expression& tail, const Scope& scope) {
  std::vector<Type> of_entries = tail.argument_types;
  for (Type& type : of_entries) {
    if (type.axes() == 1 && type.base != Base::kTuple) {
      type = {type.base == Base::kInt ? Base::kInt : Base::kReal};
    }
  }
  if (own_function_for(tail.name, of_entries, tail.at, scope) != kNoSlot) {
    tail.argument_types = std::move(of_entries);
  }
}

void resolve_call(Expression& call, const Scope& scope) {
  const int own = own_function_for(call.name, call.argument_types, call.at, scope);
  for (const Builtin& builtin : library().entries_named(call.name)) {
    const std::optional<Match> match = match_of(builtin, call.argument_types);
    // The fewest promotions win. A tie goes to the program, as the library has forms that Stan's
    // lacks.
    if (match && (own == kNoSlot ||
                  match->promotions < promotions_for(scope.functions[own], call.argument_types))) {
      call.builtin = &builtin;
      call.type = match->result;
      return;
    }
  }
  if (own == kNoSlot) {
    refuse_arguments(call.name, call.argument_types, call.at, scope);
  }
  call.slot = own;
  call.type = scope.functions[own].result;
}

void check_call(Expression& call, const Scope& scope) {
  require_right_bar(call);
  require_function(call, scope);
  const std::span<const Builtin> entries = library().entries_named(call.name);
  const bool takes_function = !entries.empty() && entries.front().callback;
  for (Expression& operand : call.operands) {
    if (takes_function && call.argument_types.empty()) {
      operand.type = {Base::kFunction};
    } else {
      check_expression(operand, scope);
    }
    call.argument_types.push_back(operand.type);
  }
  resolve_call(call, scope);
  if (call.builtin != nullptr && call.builtin->callback) {
    if (call.operands.front().kind != Expression::Kind::kVariable) {
      fail(call.operands.front().at, "expected the name of a function");
    }
    resolve_callback(call, scope);
  }
  require_right_place(call, scope);
}

}  // namespace mchmc::detail::stan
