#pragma once

// The parts of reverse mode. A value's adjoint is the derivative of ln p in it.

#include "targets/compiler/loops/procedure.hpp"

namespace mchmc::detail {

/// The buffer of adjoints beside each buffer that has any. That of coordinates is the gradient.
class Adjoints {
 public:
  explicit Adjoints(Procedure& procedure) : procedure_(procedure) {}

  Procedure& procedure() { return procedure_; }
  bool is_wanted_of(int buffer) const {
    return buffer != kAbsent && procedure_.buffers[buffer].has_gradient;
  }
  bool exists_for(int buffer) const { return buffers_.contains(buffer); }

  /// The same access, to the adjoints.
  template <class AnyAccess>
  AnyAccess beside(AnyAccess access) {
    if (!exists_for(access.buffer)) {
      const Buffer forward = procedure_.buffers[access.buffer];
      const Space space = forward.space == Space::kPosition ? Space::kOutput : Space::kWork;
      buffers_[access.buffer] = procedure_.add_buffer({space, forward.size, forward.first});
    }
    access.buffer = buffers_.at(access.buffer);
    return access;
  }

 private:
  Procedure& procedure_;
  std::map<int, int> buffers_;
};

/// Makes a loop of terms pass back their adjoints too.
void append_reverse(Loop& terms, Adjoints& adjoints);

/// The loop that passes back the adjoints of what this one wrote. This one is made to store what
/// that needs, and cannot cheaply compute again.
Loop reverse_of(Loop& forward, Adjoints& adjoints);

std::vector<Action> reverse_of(const MatrixAction& forward, Adjoints& adjoints);

/// The solver is made to find its sensitivities too.
std::vector<Action> reverse_of(OdeAction& forward, Adjoints& adjoints);

}  // namespace mchmc::detail
