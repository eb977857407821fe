// The functions that take one of the program's own.

#include <fmt/format.h>

#include <mchmc/kit/functions.hpp>
#include "targets/stan/library/library.hpp"
#include "targets/stan/lowering/indexing.hpp"

namespace mchmc::detail::stan {
namespace {

/// These, and then those of the call from `first` on.
template <class Item>
std::vector<Item> followed_by(std::vector<Item> own, const std::vector<Item>& of_call, int first) {
  own.insert(own.end(), of_call.begin() + first, of_call.end());
  return own;
}

// The chains are the parallel work here, so the whole array is one slice.
void add_reduce_sum(Library& library) {
  constexpr int kFirstPassedOn = 3;
  const auto formula = [](const Call& call) -> Quantity {
    call.effects.require(call[2] >= 1, "the grain size must be at least 1");
    const int count = call.shape(1).front();
    if (count == 0) {
      return 0;
    }
    return call.effects.call_back(
        call.arguments[0], followed_by<Quantity>({call.arguments[1], Quantity(1), Quantity(count)},
                                                 call.arguments, kFirstPassedOn));
  };
  const auto callback = [](const std::vector<Type>& types) {
    return Callback{followed_by({types[1], {Base::kInt}, {Base::kInt}}, types, kFirstPassedOn),
                    {Base::kReal}};
  };
  library.add("reduce_sum", {.signatures = "real(any[], int)",
                             .formula = formula,
                             .callback = callback,
                             .passes_on_arguments = true});
  library.add_alias("reduce_sum_static", "reduce_sum");
}

Quantity mapped_over_shards(const Call& call) {
  const int shards = call.shape(2).front();
  if (call.shape(3).front() != shards || call.shape(4).front() != shards) {
    throw InputError(fmt::format("its three arrays must have one length, not {}, {} and {}", shards,
                                 call.shape(3).front(), call.shape(4).front()));
  }
  std::vector<Value> results;
  for (int shard = 1; shard <= shards; ++shard) {
    const std::array<Subscript, 1> subscript = {{{{}, shard}}};
    const auto own = [&](int k) { return part_at(call.arguments[k], subscript, ""); };
    results.push_back(
        call.effects.call_back(call.arguments[0], {call.arguments[1], own(2), own(3), own(4)})
            .value());
  }
  return concatenate(results);
}

Callback callback_of_shards(const std::vector<Type>& /*types*/) {
  return {{{Base::kVector}, {Base::kVector}, {Base::kReal, 1}, {Base::kInt, 1}}, {Base::kVector}};
}

}  // namespace

void add_higher_order_functions(Library& library) {
  add_reduce_sum(library);
  library.add("map_rect", {.signatures = "vector(vector, vector[], real[,], int[,])",
                           .formula = mapped_over_shards,
                           .callback = callback_of_shards});
}

}  // namespace mchmc::detail::stan
