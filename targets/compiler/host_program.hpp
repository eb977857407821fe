#pragma once

// What is computed now and then on the host, in double: bounds, and generated quantities.

#include <span>
#include <vector>

#include <mchmc/kit/value.hpp>

namespace mchmc::detail {

struct HostProgram {
  int key_count = 0;  // the entries of random_keys() that it reads
  int output_count = 0;
  int workspace = 0;
  std::vector<double> reals;
  std::vector<int> integers;
};

/// A program for all entries of these values, one value after another.
HostProgram compile_for_host(const std::vector<Value>& values, int dimension);

/// The inputs are the coordinates, and then a random key for each that the program reads.
std::vector<double> run_on_host(const HostProgram& program, std::span<const double> inputs);

/// Whether the value depends on any random_keys().
bool is_random(const std::vector<Value>& values);

}  // namespace mchmc::detail
