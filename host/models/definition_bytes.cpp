#include "host/models/definition_bytes.hpp"

#include <map>
#include <type_traits>

namespace mchmc::detail {
namespace {

/// Writes or reads values by one description of them.
class Transfer {
 public:
  Transfer() = default;
  explicit Transfer(std::string_view bytes) : unread_(bytes) {}

  std::string take_written() { return std::move(written_); }
  bool has_ended_early() const { return has_ended_early_; }

  // The bindings name every member, so that a new one cannot be forgotten.
  void pass(TargetDefinition& definition) {
    auto& [dimension, workspace, reals, integers, kernels, cost, constant, ode_tolerance, variables,
           names, truth, coordinates, transformed, constraints, generated, non_finite_data, remarks,
           data, axes, normals, by_means, has_own_gradient, is_traced, has_data, without_figures,
           included, fixed_priors, with_improper_prior, centred_form] = definition;
    pass_each(dimension, workspace, reals, integers, kernels, cost, constant, ode_tolerance,
              variables, names, truth, coordinates, transformed, constraints, generated,
              non_finite_data, remarks, data, axes, normals, by_means, has_own_gradient, is_traced,
              has_data, without_figures, included, fixed_priors, with_improper_prior, centred_form);
  }

 private:
  void pass(VariableInfo& variable) {
    auto& [name, shape, is_derived, is_generated, words, first_index] = variable;
    pass_each(name, shape, is_derived, is_generated, words, first_index);
  }

  void pass(DataInfo& datum) {
    auto& [name, is_observed, first_level] = datum;
    pass_each(name, is_observed, first_level);
  }

  void pass(EntryNames& names) {
    auto& [blocks] = names;
    pass(blocks);
  }

  void pass(EntryNames::Block& block) {
    auto& [variable, suffixes, first, end] = block;
    pass_each(variable, suffixes, first, end);
  }

  void pass(KitConstraints& constraints) {
    auto& [parameters, bounds] = constraints;
    pass_each(parameters, bounds);
  }

  void pass(Generated& generated) {
    // Only a Stan program has a function here, and it is never traced in another process.
    auto& [variables, program, function, passed_on] = generated;
    pass_each(variables, program);
  }

  void pass(HostProgram& program) {
    auto& [key_count, output_count, workspace, reals, integers] = program;
    pass_each(key_count, output_count, workspace, reals, integers);
  }

  void pass(KernelSource& kernels) {
    auto& [text, cycles_saved, seconds_to_build, procedures, setting_count] = kernels;
    pass_each(text, cycles_saved, seconds_to_build, procedures, setting_count);
  }

  void pass(CentredForm& form) {
    auto& [density, centring] = form;
    auto& [program, kernels, cost] = density;
    auto& [workspace, reals, integers] = program;
    auto& [effects, to_written, frames] = centring;
    pass_each(workspace, reals, integers, kernels, cost, effects, to_written, frames);
  }

  void pass(std::optional<CentredForm>& form) {
    bool is_given = form.has_value();
    pass(is_given);
    if (is_given) {
      pass(form ? *form : form.emplace());
    }
  }

  void pass(Remarks& remarks) {
    auto& [codings, notes, doubts] = remarks;
    pass_each(codings, notes, doubts);
  }

  template <class Key, class Item>
  void pass(std::map<Key, Item>& map) {
    std::vector<std::pair<Key, Item>> entries(map.begin(), map.end());
    pass(entries);
    map = {entries.begin(), entries.end()};
  }

  template <class First, class Second>
  void pass(std::pair<First, Second>& pair) {
    pass_each(pair.first, pair.second);
  }

  /// Plain bytes, or a string or a vector.
  template <class T>
  void pass(T& value) {
    if constexpr (std::is_trivially_copyable_v<T>) {
      pass_bytes(&value, sizeof(T));
    } else {
      std::size_t count = value.size();
      pass(count);
      value.resize(count);
      using Item = typename T::value_type;
      if constexpr (std::is_trivially_copyable_v<Item>) {
        pass_bytes(value.data(), count * sizeof(Item));
      } else {
        for (Item& item : value) {
          pass(item);
        }
      }
    }
  }

  template <class... Values>
  void pass_each(Values&... values) {
    (pass(values), ...);
  }

  void pass_bytes(void* first, std::size_t size) {
    if (!unread_) {
      written_.append(static_cast<const char*>(first), size);
    } else if (has_ended_early_ || size > unread_->size()) {
      has_ended_early_ = true;
    } else {
      unread_->copy(static_cast<char*>(first), size);
      unread_->remove_prefix(size);
    }
  }

  std::optional<std::string_view> unread_;
  std::string written_;
  bool has_ended_early_ = false;
};

}  // namespace

std::string to_bytes(TargetDefinition definition) {
  Transfer writer;
  writer.pass(definition);
  return writer.take_written();
}

std::optional<TargetDefinition> definition_from(std::string_view bytes) {
  TargetDefinition definition;
  Transfer reader(bytes);
  reader.pass(definition);
  if (reader.has_ended_early()) {
    return std::nullopt;
  }
  return definition;
}

}  // namespace mchmc::detail
