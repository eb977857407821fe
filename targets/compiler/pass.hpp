#pragma once

#include <string_view>

namespace mchmc::detail {

enum class Roots {
  kTerms,    // they are added up
  kOutputs,  // they are written one after another
};

/// A row of a table of passes. The pipeline, MCHMC_PRINT_IR and the tests that turn each pass off
/// all read those tables.
template <class Form>
struct Pass {
  std::string_view name;
  void (*run)(Form&);
  bool is_only_for_terms = false;
  /// The others only save time or memory.
  bool is_required = false;
};

}  // namespace mchmc::detail
