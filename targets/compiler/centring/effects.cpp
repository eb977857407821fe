#include "targets/compiler/centring/effects.hpp"

namespace mchmc::detail {

Hierarchy hierarchy_of(const std::vector<const Effect*>& effects) {
  using namespace primitive;
  const Effect& first = *effects.front();
  const auto count = static_cast<int>(effects.size());
  std::vector<int> entries;
  std::vector<double> factors;
  for (const Effect* effect : effects) {
    entries.push_back(effect->prior.coordinate.first);
    factors.push_back(effect->prior.factor);
  }
  const View factor = numbers_view(std::move(factors));
  View scale = factor;
  std::optional<View> location;
  for (std::size_t k = 0; k < first.links.size(); ++k) {
    std::vector<Slice> parts;
    parts.reserve(count);
    for (const Effect* effect : effects) {
      parts.push_back({effect->links[k].operand, 1});
    }
    const View operand = join(parts);
    const View so_far = location.value_or(number_view(0));
    switch (first.links[k].kind) {
      case Link::Kind::kTimes:
        scale = primitive_view<Multiply>(count, scale, operand);
        location = location ? primitive_view<Multiply>(count, so_far, operand) : location;
        break;
      case Link::Kind::kOver:
        scale = primitive_view<Divide>(count, scale, operand);
        location = location ? primitive_view<Divide>(count, so_far, operand) : location;
        break;
      case Link::Kind::kPlus:
        location = location ? primitive_view<Add>(count, so_far, operand) : operand;
        break;
      case Link::Kind::kMinus:
        location = primitive_view<Subtract>(count, so_far, operand);
        break;
      case Link::Kind::kFrom:
        scale = primitive_view<Multiply>(count, scale, number_view(-1));
        location = primitive_view<Subtract>(count, operand, so_far);
        break;
    }
  }
  const bool is_standardised = !first.prior.has_varying_scale();
  return {.parameter = first.prior.coordinate.node,
          .entries = std::move(entries),
          .location = location.value_or(number_view(0)),
          .scale = scale,
          .unit = is_standardised ? factor : scale,
          .is_standardised = is_standardised,
          .is_normal = first.prior.is_normal};
}

}  // namespace mchmc::detail
