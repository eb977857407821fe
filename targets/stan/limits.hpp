#pragma once

// What a Stan program may take. docs/stan.md lists these, and each has an error that names it.

#include <cstddef>
#include <cstdint>

namespace mchmc::detail::stan {

/// With all that it includes.
inline constexpr std::size_t kMostBytesOfAProgram = 16'000'000;
inline constexpr int kDeepestInclude = 32;

/// Of brackets, blocks and `else if`. This limit and the next two keep the stack small.
inline constexpr int kDeepestNesting = 256;
/// Of an expression's tree, to which each term of a long sum adds a level.
inline constexpr int kTallestExpression = 2000;
/// Of the statements and expressions that have begun and not ended, through all calls.
inline constexpr int kDeepestEvaluation = 4000;

/// Of an array.
inline constexpr int kMostArrayAxes = 32;

/// Statements that run before sampling, and for one draw. These are counts, and not times, so that
/// a program is accepted on every machine or on none.
inline constexpr std::int64_t kMostStatementsRun = 500'000'000;
inline constexpr std::int64_t kMostStatementsOfADraw = 50'000'000;
/// Of the calls and operators that depend on parameters. One on a whole vector counts once, and so
/// does one in a loop that is run by rows. Each takes some 300 bytes to compile.
inline constexpr std::int64_t kMostOperationsTraced = 10'000'000;

/// Of the axis of an index that depends on a parameter.
inline constexpr int kLongestVaryingAxis = 4096;
/// Of the break and return statements that a while loop meets under a condition on a parameter.
inline constexpr int kMostVaryingExits = 1000;

}  // namespace mchmc::detail::stan
