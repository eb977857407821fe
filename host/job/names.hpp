#pragma once

// The words by which users choose among alternatives.

#include <algorithm>
#include <array>
#include <cassert>
#include <string_view>
#include <vector>

#include "host/backend/backend.hpp"

namespace mchmc::detail {

template <class Value>
struct Named {
  std::string_view name;
  Value value;
};

inline constexpr std::array kSamplers = {
    Named<Sampler>{"mams", Sampler::kMams}, Named<Sampler>{"mclmc", Sampler::kMclmc},
    Named<Sampler>{"mchmc", Sampler::kMchmc}, Named<Sampler>{"esh", Sampler::kEsh},
    Named<Sampler>{"hmc", Sampler::kHmc}};

inline constexpr std::array kNamedHamiltonians = {
    Named<Kinetics>{"relativistic", Kinetics::kRelativistic},
    Named<Kinetics>{"newtonian", Kinetics::kNewtonian}};

inline constexpr std::array kBackends = {Named<BackendKind>{"cpu", BackendKind::kCpu},
                                         Named<BackendKind>{"cuda", BackendKind::kCuda}};

inline constexpr std::array kEngines = {Named<Engine>{"interpreter", Engine::kInterpreter},
                                        Named<Engine>{"compiled", Engine::kCompiled}};

inline constexpr std::array kPrecisions = {Named<Precision>{"float", Precision::kFloat},
                                           Named<Precision>{"double", Precision::kDouble}};

inline constexpr std::array kPreconditioners = {
    Named<std::optional<PreconditionerKind>>{"auto", std::nullopt},
    Named<std::optional<PreconditionerKind>>{"none", PreconditionerKind::kNone},
    Named<std::optional<PreconditionerKind>>{"diagonal", PreconditionerKind::kDiagonal},
    Named<std::optional<PreconditionerKind>>{"dense", PreconditionerKind::kDense},
    Named<std::optional<PreconditionerKind>>{"low-rank", PreconditionerKind::kLowRank}};

/// A table is an array of rows that have a `name`.
template <class Table>
std::vector<std::string_view> names_in(const Table& table) {
  std::vector<std::string_view> names;
  names.reserve(table.size());
  for (const auto& row : table) {
    names.push_back(row.name);
  }
  return names;
}

template <class Table, class Value>
std::string_view name_in(const Table& table, const Value& value) {
  return std::find_if(table.begin(), table.end(),
                      [&](const auto& row) { return row.value == value; })
      ->name;
}

/// The name must be there: options are checked before they are looked up.
template <class Table>
const auto& row_named(const Table& table, std::string_view name) {
  const auto row =
      std::find_if(table.begin(), table.end(), [&](const auto& each) { return each.name == name; });
  assert(row != table.end());
  return *row;
}

}  // namespace mchmc::detail
