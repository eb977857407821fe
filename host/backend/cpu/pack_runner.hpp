#pragma once

// Running a HostProgram at several points at once, one a SIMD lane, in double.

#include <Eigen/Core>

#include "host/backend/cpu/cpu_backend.hpp"
#include "host/backend/cpu/zeroed_array.hpp"

namespace mchmc::detail {

/// The interpreter of a traced model's density, for the best instruction set.
struct PackedInterpreter {
  PackedInterpreter(const CompiledDensity& density, const Hardware& hardware) {
    const InstructionSet set = choose_instruction_set(hardware, density);
    entries = std::get<CpuDensity<double>>(density.cpu[static_cast<int>(set)]);
    lanes = tile_width_of(Precision::kDouble, set);
  }

  CpuDensity<double> entries;
  int lanes;
};

/// One thread's memory for a pack of points. Inputs and outputs have a row for each lane.
class PackRunner {
 public:
  PackRunner(const PackedInterpreter& interpreter, const HostProgram& program, int input_count)
      : interpreter_(interpreter),
        program_(program),
        input_count_(input_count),
        inputs_(packs_of(input_count)),
        workspace_(packs_of(program.workspace)),
        outputs_(packs_of(program.output_count)) {}

  Eigen::Map<Eigen::ArrayXXd> inputs() {
    return {inputs_.data(), interpreter_.lanes, input_count_};
  }

  Eigen::Map<const Eigen::ArrayXXd> run() {
    // The interpreter's total goes after the outputs, and is not used.
    double* const total =
        outputs_.data() + std::size_t{1} * program_.output_count * interpreter_.lanes;
    interpreter_.entries.log_density({0, program_.reals.data(), program_.integers.data()},
                                     inputs_.data(), workspace_.data(), outputs_.data(), total);
    return {outputs_.data(), interpreter_.lanes, program_.output_count};
  }

 private:
  /// The interpreter's views may point one past an empty array.
  ZeroedArray<double> packs_of(std::size_t entries) const {
    return ZeroedArray<double>((entries + 1) * interpreter_.lanes);
  }

  const PackedInterpreter& interpreter_;
  const HostProgram& program_;
  int input_count_;
  ZeroedArray<double> inputs_;
  ZeroedArray<double> workspace_;
  ZeroedArray<double> outputs_;
};

}  // namespace mchmc::detail
