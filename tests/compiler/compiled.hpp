#pragma once

// Compiling a model with chosen passes, and comparing what comes of it.

#include <fmt/format.h>

#include <map>
#include <random>

#include "tests/kit/models.hpp"

namespace mchmc::testing {

struct Compilation {
  detail::Target target;
  std::map<std::string, std::string> listings;  // of ln p, after the last run of each pass

  /// How many lines of a pass's listing hold the text.
  int count(const std::string& pass, std::string_view text) const {
    const std::string& listing = listings.at(pass);
    int found = 0;
    for (std::size_t at = listing.find(text); at != std::string::npos;
         at = listing.find(text, at + 1)) {
      ++found;
    }
    return found;
  }

  int count(std::string_view text) const { return count("reuse_buffers", text); }
  double cost() const { return target.definition.cost.operations; }
};

inline Compilation compiled(const ModelFunction& model,
                            const std::set<std::string_view>& skipped = {}) {
  Compilation result;
  int traces = 0;
  const auto listener = [&](std::string_view pass, const std::string& text) {
    traces += pass == "trace" ? 1 : 0;
    if (traces == 1) {
      result.listings[std::string(pass)] = text;
    }
  };
  result.target = traced(model, {}, {skipped, listener});
  return result;
}

inline Compilation unoptimised(const ModelFunction& model) {
  return compiled(model, detail::optional_passes());
}

/// Numbers between −1 and 1 that are the same with every standard library.
inline std::vector<double> scattered(int count, unsigned seed = 0) {
  std::mt19937 engine(seed);
  std::vector<double> numbers(count);
  std::generate(numbers.begin(), numbers.end(),
                [&] { return static_cast<double>(engine()) * 0x1p-31 - 1; });
  return numbers;
}

inline Integers scattered_levels(int count, int levels, unsigned seed = 0) {
  std::vector<int> indices;
  for (const double number : scattered(count, seed)) {
    indices.push_back(static_cast<int>((number + 1) / 2 * levels));
  }
  return indices;
}

/// With the constant of ln p, which passes move in and out of the kernels.
inline Evaluation whole_evaluation(const detail::Target& target,
                                   const detail::Hardware& hardware = {
                                       .precision = detail::Precision::kDouble}) {
  Evaluation result = evaluated(target, scattered(target.definition.dimension, 99), hardware);
  result.log_density += target.definition.log_density_constant;
  return result;
}

/// To within this share of the largest number of each kind.
inline void expect_same(const Evaluation& found, const Evaluation& expected,
                        double tolerance = 1e-10) {
  const auto expect_close = [&](const std::vector<double>& some, const std::vector<double>& others,
                                const char* kind) {
    ASSERT_EQ(some.size(), others.size());
    double largest = 1;
    for (const double number : others) {
      largest = std::max(largest, std::abs(number));
    }
    for (std::size_t i = 0; i < some.size(); ++i) {
      ASSERT_NEAR(some[i], others[i], tolerance * largest) << kind << ' ' << i;
    }
  };
  expect_close({found.log_density}, {expected.log_density}, "ln p");
  expect_close(found.gradient, expected.gradient, "gradient");
  expect_close(found.reported, expected.reported, "reported value");
}

/// The model with all passes, once that has proved to be the same as with none.
inline Compilation checked(const ModelFunction& model) {
  Compilation result = compiled(model);
  expect_same(whole_evaluation(result.target), whole_evaluation(unoptimised(model).target));
  return result;
}

}  // namespace mchmc::testing
