#pragma once

#include <cxxabi.h>

#include <cstdlib>
#include <memory>
#include <string>
#include <typeinfo>

namespace mchmc::detail {

/// The name of a type, with its namespaces, by which generated code can refer to it.
inline std::string name_of_type(const std::type_info& type) {
  const std::unique_ptr<char, void (*)(void*)> whole(
      abi::__cxa_demangle(type.name(), nullptr, nullptr, nullptr), std::free);
  return whole.get();
}

}  // namespace mchmc::detail
