#pragma once

namespace mchmc::detail {

/// The elementary functions that generated code leaves to the library, which has them from xsimd.
/// Each works in place on the lanes of one pack.
template <class T>
struct LibraryFunctions {
  using Function = void (*)(T* lanes);

  Function exp;
  Function expm1;
  Function log;
  Function log1p;
  Function sin;
  Function cos;
  Function atan;
  Function erf;
  Function floor;
};

}  // namespace mchmc::detail
