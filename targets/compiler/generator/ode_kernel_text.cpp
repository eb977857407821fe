#include <fmt/format.h>

#include "targets/compiler/generator/kernel_text.hpp"
#include "targets/compiler/ode/formulas_text.hpp"

namespace mchmc::detail {

KernelText kernel_text_of(const OdeAction& action, int first_register, ProgramWriter& writer) {
  std::vector<int> arguments;
  const auto argument = [&](int value) {
    arguments.push_back(value);
    return fmt::format("arguments[{}]", arguments.size() - 1);
  };
  const auto row_at = [&](const Access& access) {
    const Place place = writer.place_of(access);
    const std::string first = argument(place.first);
    const std::string stride = argument(place.stride);
    if (place.space == Space::kConstants) {
      return fmt::format("{{reals + {}, {{{{work}}, 0, {}}}}}", first, stride);
    }
    const char* space = place.space == Space::kWork ? "work" : "position";
    return fmt::format("{{nullptr, {{{{{} + {}}}, 0, {}}}}}", space, first, stride);
  };
  const OdeArrays& arrays = action.arrays;
  const std::string count = argument(arrays.time_count);
  const std::string given = row_at(arrays.given);
  const std::string times = row_at(arrays.times);
  const std::string values = argument(writer.place_of(Access{arrays.values}).first);
  const std::string derivatives = argument(writer.place_of(Access{arrays.derivatives}).first);
  const std::string room = argument(first_register);
  return {fmt::format("struct Formulas {{\n{}}};\n"
                      "OdeProblem<V> problem = {{{}, {}, {}, {{work + {}}}, {{work + {}}}}};\n"
                      "integrate_ode<{}>(Formulas(), problem, Vector<V>{{work + {}}});\n",
                      formulas_text(action.code), count, given, times, values, derivatives,
                      action.code.shape.is_stiff != 0, room),
          std::move(arguments)};
}

}  // namespace mchmc::detail
