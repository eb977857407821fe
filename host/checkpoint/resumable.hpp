#pragma once

#include "host/checkpoint/archive.hpp"

namespace mchmc::detail {

/// Work that goes in pieces of at most one launch. Between any two, its state can be saved.
class Resumable {
 public:
  virtual ~Resumable() = default;

  /// Does the next piece. Returns false once there is none left.
  virtual bool proceed() = 0;

  virtual void archive(Archive& archive) = 0;
};

}  // namespace mchmc::detail
