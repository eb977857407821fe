#include "targets/compiler/passes/graph_passes.hpp"
#include "targets/compiler/passes/row_classes.hpp"

namespace mchmc::detail {

void merge_rows(Graph& graph) {
  // A row with a weight of its own costs more than a plain one, so a small gain is none.
  constexpr double kLargestShareLeft = 0.6;
  constexpr int kLeastRows = 16;
  for (Root& term : graph.roots) {
    RowClasses classes(term.count);
    const auto most = static_cast<int>(kLargestShareLeft * term.count);
    if (term.count < kLeastRows || !classes.split_by_inputs_of(term.view, most)) {
      continue;
    }
    std::vector<double> weights(classes.count());
    for (int row = 0; row < term.count; ++row) {
      weights[classes[row]] += constant_at(term.weight, row);
    }
    term = {at_rows(term.view, classes.first_rows()), classes.count(),
            numbers_view(std::move(weights))};
  }
}

}  // namespace mchmc::detail
