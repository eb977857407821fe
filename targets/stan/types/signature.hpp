#pragma once

// The notation in which the library states its functions' types, such as
// "matrix(matrix, vector|row_vector); real(reals, int[])".
//
// An argument is a list of alternatives with bars between them. An int may stand for a real.
//   int, real, vector, row_vector, matrix    may end in [] or [,] for an array, or in [...] for any
//                                            number of array axes, 0 too
//   any, any[]                               any type; any array
//   ints, reals                              a scalar, or a container of one axis
//   vectors                                  a vector or a row vector, or an array of them
//   numbers                                  any type but a tuple
// A result is such a plain type, or one of these.
//   $1, $2[], $1[,]                          an argument's type, with so many more array axes
//   {matrix vector}                          a tuple
//   int_like, real_like                      that of the containers, which must agree, or a scalar
//   int_draws, real_draws                    an array if any argument is a container, or a scalar
//   common                                   the narrowest type that holds both arguments

#include <string_view>

#include "targets/stan/types/type.hpp"

namespace mchmc::detail::stan {

struct Match {
  Type result;
  int promotions = 0;  // of ints to reals
};

/// With the first signature that takes these arguments.
std::optional<Match> match_with(std::string_view signatures, const std::vector<Type>& arguments);

/// The arguments of each signature, for a message.
std::vector<std::string> argument_lists(std::string_view signatures);

}  // namespace mchmc::detail::stan
