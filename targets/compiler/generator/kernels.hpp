#pragma once

#include "targets/compiler/generator/kernel_text.hpp"

namespace mchmc::detail {

/// Gathers the loops of a program, and gives kernels to those that gain most, as far as a compiler
/// can build them in a few seconds. The interpreter keeps the others.
class KernelChooser {
 public:
  /// The step must stay where it is until finish(). `calls` is how often it runs for each gradient.
  void offer(const Loop& loop, Step& step, double calls, ProgramWriter& writer);
  void offer(const OdeAction& action, int first_register, Step& step, double calls,
             ProgramWriter& writer);

  KernelSource finish(ProgramWriter& writer);

 private:
  struct Candidate {
    int order;  // in which it was first offered
    double seconds_to_build;
    bool is_solver;
    double cycles_saved = 0;
    std::vector<std::pair<Step*, std::vector<int>>> calls = {};  // with their arguments
  };

  void add_call(KernelText text, Step& step, double seconds, double cycles_saved);

  std::map<std::string, Candidate> candidates_;  // by their text
};

}  // namespace mchmc::detail
