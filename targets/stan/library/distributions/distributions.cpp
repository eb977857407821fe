#include "targets/stan/library/distributions/family.hpp"

namespace mchmc::detail::stan {

void add_distributions(Library& library) {
  distributions::add_families_of_the_kit(library);
  distributions::add_families_on_the_line(library);
  distributions::add_positive_families(library);
  distributions::add_count_families(library);
  distributions::add_wiener(library);
  distributions::add_regressions(library);
  distributions::add_categorical_families(library);
  distributions::add_vector_families(library);
  distributions::add_matrix_families(library);
  distributions::add_dynamic_linear_model(library);
}

}  // namespace mchmc::detail::stan
