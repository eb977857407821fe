#include "targets/kit/distributions/family.hpp"

#include "targets/compiler/graph/density_call.hpp"

namespace mchmc::detail {
namespace {

/// A deque, since registered() hands out references.
std::deque<Family>& family_registry() {
  static std::deque<Family> families;
  return families;
}

}  // namespace

FamilyMember exponential_of(const FamilyMember& logarithm) {
  FamilyMember member;
  member.apply = [=](const char* name, std::span<const Value> values) {
    return mchmc::exp(logarithm.apply(name, values));
  };
  return member;
}

const Family& registered(Family family) {
  return family_registry().emplace_back(std::move(family));
}

const std::deque<Family>& kit_families() {
  return family_registry();
}

Value density_of(const Family& family, const char* name, std::span<const Value> values) {
  const DensityCall call(values.front());
  return family.density.apply(name, values);
}

}  // namespace mchmc::detail
