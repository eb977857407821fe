#include "targets/stan/types/type.hpp"

#include <fmt/format.h>

#include <array>

namespace mchmc::detail::stan {

int Type::element_axes() const {
  if (base == Base::kMatrix) {
    return 2;
  }
  return base == Base::kVector || base == Base::kRowVector ? 1 : 0;
}

std::string to_text(const Type& type) {
  constexpr std::array kBaseNames = {"void",       "int",    "real",  "vector",
                                     "row_vector", "matrix", "tuple", "function"};
  std::string element = kBaseNames[static_cast<int>(type.base)];
  if (type.base == Base::kTuple) {
    element += '(' + to_text(type.parts) + ')';
  }
  if (type.array_axes == 0) {
    return element;
  }
  return fmt::format("array[{}] {}", std::string(type.array_axes - 1, ','), element);
}

std::string to_text(const std::vector<Type>& types) {
  std::string text;
  for (const Type& type : types) {
    text += (text.empty() ? "" : ", ") + to_text(type);
  }
  return text;
}

std::optional<int> promotions(const Type& given, const Type& wanted) {
  if (given.array_axes != wanted.array_axes || given.parts.size() != wanted.parts.size()) {
    return std::nullopt;
  }
  if (given.base != wanted.base) {
    const bool is_promoted = given.base == Base::kInt && wanted.base == Base::kReal;
    return is_promoted ? std::optional(1) : std::nullopt;
  }
  int count = 0;
  for (std::size_t k = 0; k < given.parts.size(); ++k) {
    const std::optional<int> of_part = promotions(given.parts[k], wanted.parts[k]);
    if (!of_part) {
      return std::nullopt;
    }
    count += *of_part;
  }
  return count;
}

std::optional<Type> common_type(const Type& a, const Type& b) {
  Type common = a;
  if (a.base == Base::kInt && b.base == Base::kReal) {
    common.base = Base::kReal;
  }
  for (std::size_t k = 0; k < a.parts.size() && k < b.parts.size(); ++k) {
    common.parts[k] = common_type(a.parts[k], b.parts[k]).value_or(a.parts[k]);
  }
  return promotions(b, common) ? std::optional(common) : std::nullopt;
}

}  // namespace mchmc::detail::stan
