#include "host/report/last_values.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "targets/shapes.hpp"

namespace mchmc::detail {
namespace {

/// JSON has no number that is not finite, and Stan reads these words in their place.
void append_number(std::string& text, double number) {
  if (std::isfinite(number)) {
    fmt::format_to(std::back_inserter(text), "{}", number);
  } else if (std::isnan(number)) {
    text += R"("NaN")";
  } else {
    text += number > 0 ? R"("Inf")" : R"("-Inf")";
  }
}

/// Appends nested lists of this shape. Returns the first number that it did not take.
const double* append_lists(std::string& text, std::span<const int> shape, const double* next) {
  if (shape.empty()) {
    append_number(text, *next);
    return next + 1;
  }
  text += '[';
  for (int i = 0; i < shape.front(); ++i) {
    text += i > 0 ? "," : "";
    next = append_lists(text, shape.subspan(1), next);
  }
  text += ']';
  return next;
}

}  // namespace

std::string last_values_json(const Outcome& outcome) {
  std::string text;
  int first_value = 0;
  for (const VariableInfo& variable : outcome.summary.variables) {
    if (variable.is_generated) {
      break;
    }
    const int size = size_of(variable.shape);
    const Eigen::ArrayXXd values = outcome.last_values.middleRows(first_value, size);
    std::vector<int> shape = variable.shape;
    shape.insert(shape.begin(), static_cast<int>(values.cols()));

    text += text.empty() ? "{\n" : ",\n";
    text += nlohmann::json(variable.name)
                .dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
    text += ": ";
    append_lists(text, shape, values.data());
    first_value += size;
  }
  return text + "\n}\n";
}

}  // namespace mchmc::detail
