#pragma once

// The types of the kit's templates by their number of arguments, so that an explicit instantiation
// is as short as `template OfTwo lbeta<>;`.

#include <mchmc/kit/value.hpp>

namespace mchmc::detail {

using OfOne = Value(const Argument&);
using OfTwo = Value(const Argument&, const Argument&);
using OfThree = Value(const Argument&, const Argument&, const Argument&);
using OfFour = Value(const Argument&, const Argument&, const Argument&, const Argument&);
using OfFive = Value(const Argument&, const Argument&, const Argument&, const Argument&,
                     const Argument&);

}  // namespace mchmc::detail
