#include "host/models/released_kit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <sstream>

#include "host/files/installation.hpp"
#include "host/files/text.hpp"

namespace mchmc::detail {
namespace {

/// Each is declared as `Result name(`, on the line after this one.
constexpr std::string_view kMarkOfANewerFunction = "template <class = void>";

std::set<std::string> newer_names() {
  std::set<std::string> names = {"Argument"};
  for (const auto& file : std::filesystem::directory_iterator(include_folder() / "mchmc/kit")) {
    std::istringstream lines(read_bytes(file.path()));
    for (std::string line; std::getline(lines, line);) {
      if (line == kMarkOfANewerFunction) {
        std::string result;
        std::string name;
        std::getline(lines >> result >> std::ws, name, '(');
        names.insert(name);
      }
    }
  }
  return names;
}

}  // namespace

bool names_a_newer_function(const std::string& compiler_output) {
  return std::ranges::any_of(newer_names(), [&](const std::string& name) {
    return compiler_output.find(name) != std::string::npos;
  });
}

std::string header_of_released_kit() {
  // The standard headers of the kit come first, since they may declare a floor() of their own.
  std::string text;
  for (const char* header : {"initializer_list", "memory", "string", "utility", "vector"}) {
    text += fmt::format("#include <{}>\n", header);
  }
  std::string restored;
  for (const std::string& name : newer_names()) {
    text += fmt::format("#define {0} {0}_of_the_kit\n", name);
    restored += fmt::format("#undef {}\n", name);
  }
  return text + "#include <mchmc/model.hpp>\n" + restored;
}

}  // namespace mchmc::detail
