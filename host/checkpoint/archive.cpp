#include "host/checkpoint/archive.hpp"

#include <mchmc/errors.hpp>

namespace mchmc::detail {

void Archive::require(bool is_sound) const {
  if (!is_sound) {
    throw InputError("the checkpoint is damaged: '" + path_ + "' does not fit its run");
  }
}

double Archive::exchanged(double number) {
  std::vector<double> numbers = {number};
  exchange(numbers);
  require(numbers.size() == 1);
  return numbers[0];
}

std::ptrdiff_t Archive::rows_of(std::size_t size, std::ptrdiff_t columns, int fixed_rows,
                                int fixed_columns) const {
  const std::ptrdiff_t rows = columns > 0 ? static_cast<std::ptrdiff_t>(size) / columns : 0;
  require(columns >= 0 && static_cast<std::size_t>(rows * columns) == size &&
          (fixed_rows < 0 || rows == fixed_rows) &&
          (fixed_columns < 0 || columns == fixed_columns));
  return rows;
}

}  // namespace mchmc::detail
