#pragma once

#include <functional>
#include <optional>
#include <set>

#include <mchmc/kit/model.hpp>
#include "targets/compiler/compile.hpp"
#include "targets/definition.hpp"

namespace mchmc::detail {

/// What a model's function has said so far.
struct ModelRecord {
  const std::optional<NamedArrays>& data;
  double free_bytes = HUGE_VAL;  // of the machine, before the function ran
  int first_index = 0;           // in names and messages
  int dimension = 0;
  std::vector<Value> terms = {};
  std::set<const Node*> jacobians = {};  // among those
  std::vector<Value> reported = {};
  std::vector<VariableInfo> variables = {};  // one for each of those
  int reported_entries = 0;
  std::vector<ParameterPlace> parameters = {};
  std::vector<Value> bounds = {};  // the low and the high one of each parameter
  int bound_entries = 0;
  std::vector<Value> generated = {};
  std::vector<VariableInfo> generated_variables = {};  // one for each of those
  int generated_entries = 0;
  TakenNames taken_names = {};
  std::set<std::string> data_read = {};
  std::set<std::string> words_from_one = {};  // the columns whose words are not numbered from 0
  // A model may ask for the same datum in each pass of a loop over its rows.
  std::map<std::string, Value> known_data = {};
  std::map<std::string, Integers> known_integers = {};
  std::map<std::pair<std::string, int>, Integers> known_indices = {};  // by their levels too
  std::map<std::string, Model::Factor> known_factors = {};
  std::map<std::pair<std::string, std::string>, Integers> known_levels = {};  // by their factor too
  std::map<int, std::set<std::string>> columns_of_indices = {};  // of words, by their levels
  EntryNames coordinates = {};
  std::vector<std::string> transformed = {};  // the parameters that have a constraint
};

/// Refuses a variable that cannot fit, before anything of its size is built.
void require_room_for(const ModelRecord& record, const std::vector<int>& shape);

/// Adds a parameter, whose coordinates follow those of the earlier ones.
Value declare_parameter(ModelRecord& record, const VariableInfo& variable, const Support& support,
                        CoordinateOrder order);

/// Runs the model's function, and turns it into constants for the Interpreted density. A
/// model whose variables could never fit into `free_bytes` is refused where it declares them.
TargetDefinition define_model(const std::function<void(Model&)>& model,
                              const std::optional<NamedArrays>& data, double free_bytes = HUGE_VAL,
                              const CompilerOptions& options = CompilerOptions::from_environment());

/// The same, for a front end that fills parts of the record itself.
TargetDefinition define_model(const std::function<void(Model&)>& model, ModelRecord& record,
                              const CompilerOptions& options);

}  // namespace mchmc::detail
