#pragma once
#include "targets/stan/lowering/evaluator.hpp"
namespace mchmc::detail::stan {
class RowLoop {
 public:
  static bool try_to_run(Evaluator&, const Statement&, int) { return false; }
};
}  // namespace mchmc::detail::stan
