#include "targets/kit/generated.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>

#include <mchmc/errors.hpp>
#include "cuda/random/variates.hpp"
#include "targets/kit/record.hpp"

namespace mchmc {

Value Model::generate(const std::string& name, const Value& value) {
  try {
    detail::require_room_for(record_, value.shape());
  } catch (const InputError& error) {
    throw InputError(fmt::format("the generated value '{}': {}", name, error.what()));
  }
  record_.generated_entries += value.size();
  VariableInfo variable = {.name = name,
                           .shape = value.shape(),
                           .is_derived = true,
                           .is_generated = true,
                           .first_index = record_.first_index};
  if (const std::optional<std::string> taken = record_.taken_names.claim(variable)) {
    throw InputError(
        fmt::format("every generated value needs a name of its own, not '{}'", *taken));
  }
  record_.generated_variables.push_back(std::move(variable));
  record_.generated.push_back(value);
  return value;
}

namespace detail {
namespace {

[[noreturn]] void refuse_as_random(const std::string& subject) {
  throw InputError(subject +
                   " depends on a random function such as normal_rng(), whose results only "
                   "m.generate() may take");
}

void require_only_generated_values_random(const ModelRecord& record) {
  // A parameter's value depends on its bounds.
  const bool reports_random_value = is_random(record.reported);
  for (std::size_t i = 0; reports_random_value && i < record.reported.size(); ++i) {
    if (is_random({record.reported[i]})) {
      const VariableInfo& variable = record.variables[i];
      const char* kind = variable.is_derived ? "the reported value" : "a bound of the parameter";
      refuse_as_random(fmt::format("{} '{}'", kind, variable.name));
    }
  }
  if (is_random(record.terms)) {
    refuse_as_random("the log density");
  }
}

/// A whole number of 53 bits, which a double holds exactly, from two uniforms of 32 bits.
double random_key_from(double high, double low) {
  return std::floor(high * 0x1p21) * 0x1p32 + std::floor(low * 0x1p32);
}

}  // namespace

std::function<double()> keys_of(const Occasion& occasion) {
  const RandomStream<double> stream(occasion.seed, occasion.chain, occasion.step,
                                    Purpose::kGeneratedValues);
  return [stream, uniforms = Array<double, 4>(), taken = 0]() mutable {
    constexpr int kKeysPerBlock = 2;
    const int first = 2 * (taken % kKeysPerBlock);
    if (first == 0) {
      uniforms = stream.uniforms(taken / kKeysPerBlock);
    }
    ++taken;
    return random_key_from(uniforms[first], uniforms[first + 1]);
  };
}

std::vector<double> Generated::inputs_at(std::span<const double> point,
                                         const Occasion& occasion) const {
  std::vector<double> inputs(point.begin(), point.end());
  inputs.reserve(point.size() + program.key_count);
  std::generate_n(std::back_inserter(inputs), program.key_count, keys_of(occasion));
  return inputs;
}

std::vector<double> Generated::without_function(const std::vector<double>& outputs) const {
  std::vector<double> entries(count(), NAN);
  std::copy_n(outputs.begin(), passed_on, entries.begin());
  return entries;
}

std::vector<double> Generated::at(std::span<const double> point, const Occasion& occasion) const {
  std::vector<double> outputs = run_on_host(program, inputs_at(point, occasion));
  try {
    return function ? function(outputs, occasion) : outputs;
  } catch (const InputError&) {
    return without_function(outputs);
  }
}

Generated generated_of(const ModelRecord& record) {
  require_only_generated_values_random(record);
  return {record.generated_variables, compile_for_host(record.generated, record.dimension)};
}

std::vector<VariableInfo> variables_with_generated(const TargetDefinition& target) {
  std::vector<VariableInfo> variables = target.variables;
  std::ranges::copy(target.generated.variables, std::back_inserter(variables));
  return variables;
}

EntryNames names_with_generated(const TargetDefinition& target) {
  return EntryNames::of(variables_with_generated(target));
}

}  // namespace detail
}  // namespace mchmc
