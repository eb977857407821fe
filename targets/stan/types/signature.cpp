#include "targets/stan/types/signature.hpp"

#include <algorithm>
#include <cassert>
#include <map>

namespace mchmc::detail::stan {
namespace {

constexpr std::string_view kAnyArrayAxes = "[...]";

/// The parts between the separators that stand in no brackets, without their spaces.
std::vector<std::string_view> pieces_of(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  int depth = 0;
  for (std::size_t first = 0, i = 0; i <= text.size(); ++i) {
    if (i < text.size() && (text[i] != separator || depth > 0)) {
      depth += static_cast<int>(text[i] == '[') - static_cast<int>(text[i] == ']');
      continue;
    }
    const std::string_view piece = text.substr(first, i - first);
    if (const std::size_t begin = piece.find_first_not_of(' '); begin != std::string_view::npos) {
      pieces.push_back(piece.substr(begin));
    }
    first = i + 1;
  }
  return pieces;
}

int array_axes_in(std::string_view word) {
  return word.ends_with(']') ? 1 + static_cast<int>(std::ranges::count(word, ',')) : 0;
}

Type plain_type(std::string_view word) {
  static const std::map<std::string_view, Base> bases = {{"int", Base::kInt},
                                                         {"real", Base::kReal},
                                                         {"vector", Base::kVector},
                                                         {"row_vector", Base::kRowVector},
                                                         {"matrix", Base::kMatrix}};
  return {bases.at(word.substr(0, word.find('['))), array_axes_in(word)};
}

std::optional<int> promotions_to_any(std::string_view alternatives, const Type& type);

std::optional<int> promotions_to(std::string_view word, const Type& type) {
  static const std::map<std::string_view, std::string_view> shorthands = {
      {"ints", "int|int[]"},
      {"reals", "real|real[]|vector|row_vector"},
      {"vectors", "vector|row_vector|vector[]|row_vector[]"},
      {"numbers", "real[...]|vector[...]|row_vector[...]|matrix[...]"}};
  if (const auto found = shorthands.find(word); found != shorthands.end()) {
    return promotions_to_any(found->second, type);
  }
  if (word.starts_with("any")) {
    const bool has_value = type.base != Base::kVoid && type.base != Base::kFunction;
    return has_value && type.array_axes >= array_axes_in(word) ? std::optional(0) : std::nullopt;
  }
  const Type wanted = plain_type(word);
  const int axes = word.ends_with(kAnyArrayAxes) ? type.array_axes : wanted.array_axes;
  return promotions(type, wanted.with_array_axes(axes));
}

/// The fewest, if any of the alternatives fits.
std::optional<int> promotions_to_any(std::string_view alternatives, const Type& type) {
  std::optional<int> fewest;
  for (const std::string_view word : pieces_of(alternatives, '|')) {
    if (const std::optional<int> count = promotions_to(word, type)) {
      fewest = std::min(*count, fewest.value_or(*count));
    }
  }
  return fewest;
}

std::optional<int> promotions_of_all(std::string_view list, const std::vector<Type>& arguments) {
  const std::vector<std::string_view> patterns = pieces_of(list, ',');
  if (patterns.size() != arguments.size()) {
    return std::nullopt;
  }
  int total = 0;
  for (std::size_t i = 0; i < patterns.size(); ++i) {
    const std::optional<int> count = promotions_to_any(patterns[i], arguments[i]);
    if (!count) {
      return std::nullopt;
    }
    total += *count;
  }
  return total;
}

/// An array of ints goes with any container of as many axes.
std::optional<Type> type_of_containers(const std::vector<Type>& arguments, Base scalar) {
  Type shaped = {Base::kInt};
  for (const Type& type : arguments) {
    if (type.is_scalar()) {
      continue;
    }
    const bool has_ints = type.base == Base::kInt || shaped.base == Base::kInt;
    if (!shaped.is_scalar() && type != shaped && !(has_ints && type.axes() == shaped.axes())) {
      return std::nullopt;
    }
    shaped = shaped.base == Base::kInt ? type : shaped;
  }
  shaped.base = shaped.element_axes() == 0 ? scalar : shaped.base;
  return shaped;
}

std::optional<Type> result_named(std::string_view word, const std::vector<Type>& arguments) {
  const Base scalar = word.starts_with("int") ? Base::kInt : Base::kReal;
  if (word.ends_with("_like")) {
    return type_of_containers(arguments, scalar);
  }
  if (word.ends_with("_draws")) {
    return Type{scalar, std::ranges::all_of(arguments, &Type::is_scalar) ? 0 : 1};
  }
  if (word == "common") {
    return common_type(arguments[0], arguments[1]);
  }
  if (word.starts_with('$')) {
    const Type& argument = arguments.at(word[1] - '1');
    return argument.with_array_axes(argument.array_axes + array_axes_in(word));
  }
  if (word.starts_with('{')) {
    Type tuple = {Base::kTuple};
    for (const std::string_view part : pieces_of(word.substr(1, word.size() - 2), ' ')) {
      tuple.parts.push_back(plain_type(part));
    }
    return tuple;
  }
  return plain_type(word);
}

std::string_view arguments_in(std::string_view signature) {
  assert(signature.ends_with(')'));
  signature.remove_suffix(1);
  return signature.substr(signature.find('(') + 1);
}

}  // namespace

std::optional<Match> match_with(std::string_view signatures, const std::vector<Type>& arguments) {
  for (const std::string_view signature : pieces_of(signatures, ';')) {
    if (const std::optional<int> count = promotions_of_all(arguments_in(signature), arguments)) {
      if (auto result = result_named(signature.substr(0, signature.find('(')), arguments)) {
        return Match{*result, *count};
      }
    }
  }
  return std::nullopt;
}

std::vector<std::string> argument_lists(std::string_view signatures) {
  std::vector<std::string> lists;
  for (const std::string_view signature : pieces_of(signatures, ';')) {
    lists.emplace_back(arguments_in(signature));
  }
  return lists;
}

}  // namespace mchmc::detail::stan
