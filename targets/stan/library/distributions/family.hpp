#pragma once

// How the functions of a family enter the library.

#include <string>

#include "targets/kit/distributions/family.hpp"
#include "targets/kit/signatures.hpp"
#include "targets/stan/library/library.hpp"

namespace mchmc::detail::stan::distributions {

/// Most parameters must be finite, but Stan takes a logit or a normal's sd of any size.
enum class LastParameter { kFinite, kAnySize };

void add_family(Library& library, const Family& family,
                LastParameter last = LastParameter::kFinite);

/// The formula gives NaN for an argument that varies and is outside its domain. That then fails the
/// whole block, as in Stan, and is not lost in a comparison.
void add_random_function(Library& library, const std::string& name, Builtin builtin);

/// The arguments from this one on must be finite, if they are known. Overflow in those that vary is
/// left to the formulas, since a test would cost every step.
void require_finite_from(int first, const Call& call);

/// The kit's von Mises distribution, with Stan's tails.
Family on_a_fixed_turn(Family von_mises);

// The parts of the table.
void add_families_of_the_kit(Library& library);
void add_families_on_the_line(Library& library);
void add_positive_families(Library& library);
void add_count_families(Library& library);
void add_wiener(Library& library);
void add_regressions(Library& library);
void add_categorical_families(Library& library);
void add_vector_families(Library& library);
void add_matrix_families(Library& library);
void add_dynamic_linear_model(Library& library);

}  // namespace mchmc::detail::stan::distributions
