#pragma once

// The ways in which running a program can fail.

#include "targets/stan/lowering/quantity.hpp"
#include "targets/stan/syntax/source.hpp"

namespace mchmc::detail::stan {

/// NotKnown, with its place.
class Untraceable : public LocatedError {
 public:
  using LocatedError::LocatedError;
};

/// The program has run as many statements as it may.
class EndlessProgram : public Untraceable {
 public:
  using Untraceable::Untraceable;
};

/// What rejects a point in Stan. It is an error only if every point would meet it.
class Rejection : public LocatedError {
 public:
  enum class Cause { kStatement, kValue, kIndex };

  Rejection(const std::string& message, Cause its_cause)
      : LocatedError(message), cause(its_cause) {}

  Cause cause;
};

/// Runs the work, and gives any error of it this place.
template <class Work>
decltype(auto) at_place(const Location& at, Work work) {
  try {
    return work();
  } catch (const LocatedError&) {
    throw;
  } catch (const NotKnown& error) {
    throw Untraceable(located(at, error.what()));
  } catch (const InputError& error) {
    fail(at, error.what());
  }
}

}  // namespace mchmc::detail::stan
