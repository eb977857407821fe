#include "targets/compiler/passes/least_squares.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "targets/shapes.hpp"

namespace mchmc::detail {
namespace {

using Column = LinearForm::Column;

/// Less of a column than this, beside its largest entry, is what rounding has left of 0.
constexpr double kLeastShareOfAPivot = 1e-11;
/// A fit that rests on a smaller pivot may lie far from the posterior, and is no use as a centre.
constexpr double kLeastShareOfAFirmPivot = 1e-5;
/// Some seconds of rotations.
constexpr double kMostOperationsToFactorise = 1e10;
constexpr double kLargestShareOfWorkLeft = 0.5;

/// A factor that does not define the classes has a shared column for each entry that it reads.
struct SharedColumn {
  const Column* column;
  int first;
  std::vector<int> read;
};

/// The columns in the order of the triangles: the local ones, the shared ones, and the offset.
struct ColumnPlan {
  RowClasses classes;
  bool pools;
  std::vector<const Column*> local = {};
  std::vector<SharedColumn> shared = {};
  std::vector<Slice> shared_values = {};
  int shared_count = 0;

  int local_count() const { return static_cast<int>(local.size()); }
  int width() const { return local_count() + shared_count + 1; }
  int pivots() const { return pools ? local_count() : width(); }

  double work(std::size_t rows) const {
    const double kept =
        std::min<double>(static_cast<double>(rows), 1.0 * classes.count() * pivots());
    return (kept + shared_count) * width();
  }
};

template <class IsLocal>
ColumnPlan plan_columns(const LinearForm& form, const std::optional<RowClasses>& classes,
                        IsLocal is_local) {
  ColumnPlan plan = {classes.value_or(RowClasses(static_cast<int>(form.offsets.size()))), !classes};
  for (const Column& column : form.columns) {
    if (!column.entries.empty() && is_local(column)) {
      plan.local.push_back(&column);
      plan.classes.split_by([&](int row) { return column.entries[row]; });
      continue;
    }
    // An entry that no row reads may be NaN, and so must get no column, even of zeros.
    std::vector<int> read = column.entries.empty() ? std::vector{0} : column.entries;
    std::ranges::sort(read);
    read.erase(std::unique(read.begin(), read.end()), read.end());
    const auto count = static_cast<int>(read.size());
    plan.shared_values.push_back({gather(column.values, read), count});
    plan.shared.push_back({&column, plan.shared_count, std::move(read)});
    plan.shared_count += count;
  }
  return plan;
}

/// The classes are the cells of all factors, or the levels of the largest.
std::optional<ColumnPlan> cheapest_plan(const LinearForm& form,
                                        const std::optional<RowClasses>& classes) {
  const std::size_t rows = form.offsets.size();
  const auto levels_of = [](const Column& column) {
    return column.entries.empty() ? 0 : std::ranges::max(column.entries);
  };
  const Column& largest = *std::ranges::max_element(form.columns, {}, levels_of);
  ColumnPlan cells = plan_columns(form, classes, [](const Column& /*column*/) { return true; });
  ColumnPlan levels = plan_columns(
      form, classes, [&](const Column& column) { return column.entries == largest.entries; });
  const auto work_of = [&](const ColumnPlan& plan) {
    const double width = plan.width();
    const bool is_feasible =
        static_cast<double>(rows) * width * width <= kMostOperationsToFactorise &&
        width * plan.pivots() * plan.classes.count() <= kMostEntries;
    return is_feasible ? plan.work(rows) : HUGE_VAL;
  };
  ColumnPlan& best = work_of(levels) < work_of(cells) ? levels : cells;
  const auto given_work = static_cast<double>(rows * (form.columns.size() + 1));
  return work_of(best) <= kLargestShareOfWorkLeft * given_work ? std::optional(std::move(best))
                                                               : std::nullopt;
}

class Factorisation {
 public:
  Factorisation(const LinearForm& form, const ColumnPlan& plan)
      : form_(form),
        plan_(plan),
        width_(plan.width()),
        largest_(width_),
        local_(std::size_t{1} * plan.classes.count() * plan.pivots() * width_),
        pooled_(std::size_t{1} * width_ * width_),
        centre_(plan.shared_count) {
    std::vector<double> row(width_);
    for (std::size_t i = 0; i < form.offsets.size(); ++i) {
      fill(i, row);
      std::ranges::transform(largest_, row, largest_.begin(), [](double most, double entry) {
        return std::max(most, std::abs(entry));
      });
    }
    for (int i = 0; i < std::ssize(form.offsets); ++i) {
      fill(i, row);
      for (int k = 0; k < width_; ++k) {
        rotate(k < plan.pivots() ? local_row(plan.classes[i], k) : pooled_row(k), row, k);
      }
    }
    find_centre();
  }

  ReducedRows reduced() {
    std::vector<std::span<double>> rows;
    std::vector<int> like_rows;
    for (int each = 0; each < plan_.classes.count(); ++each) {
      for (int k = 0; k < plan_.pivots(); ++k) {
        if (local_row(each, k)[k] != 0) {
          rows.push_back(local_row(each, k));
          like_rows.push_back(plan_.classes.first_rows()[each]);
        }
      }
    }
    ReducedRows result;
    add_part(result, rows, like_rows);
    rows.clear();
    for (int k = plan_.pivots(); k < width_ - 1; ++k) {
      if (pooled_row(k)[k] != 0) {
        rows.push_back(pooled_row(k));
      }
    }
    add_part(result, rows, std::vector<int>(rows.size()));
    if (plan_.pools) {
      result.parts.push_back({number_view(pooled_.back()), {0}});  // what no fit can explain
    }
    return result;
  }

 private:
  std::span<double> local_row(std::size_t each, int k) {
    return std::span(local_).subspan((each * plan_.pivots() + k) * width_, width_);
  }

  std::span<double> pooled_row(std::size_t k) {
    return std::span(pooled_).subspan(k * width_, width_);
  }

  void fill(std::size_t i, std::vector<double>& row) const {
    std::ranges::fill(row, 0);
    for (int k = 0; k < plan_.local_count(); ++k) {
      row[k] = plan_.local[k]->coefficients[i];
    }
    for (const auto& [column, first, read] : plan_.shared) {
      const int entry = column->entries.empty() ? 0 : column->entries[i];
      const auto level = std::ranges::lower_bound(read, entry) - read.begin();
      row[plan_.local_count() + first + level] = column->coefficients[i];
    }
    row.back() = form_.offsets[i];
  }

  /// Turns entry k of the row into the pivot's.
  void rotate(std::span<double> pivot, std::vector<double>& row, int k) const {
    const bool is_offset = k == width_ - 1;
    const double negligible = pivot[k] == 0 && !is_offset ? kLeastShareOfAPivot * largest_[k] : 0;
    if (std::abs(row[k]) <= negligible) {
      return;
    }
    const double length = std::hypot(pivot[k], row[k]);
    const double cosine = pivot[k] / length;
    const double sine = row[k] / length;
    for (int j = k; j < width_; ++j) {
      const double turned = cosine * pivot[j] + sine * row[j];
      row[j] = cosine * row[j] - sine * pivot[j];
      pivot[j] = turned;
    }
  }

  /// The least-squares point of the shared values, in numbers that float holds exactly. About it,
  /// nothing large cancels in a residual.
  void find_centre() {
    const double root_of_rows = std::sqrt(static_cast<double>(form_.offsets.size()));
    for (int j = plan_.shared_count - 1; j >= 0; --j) {
      const int k = plan_.local_count() + j;
      const std::span<double> row = pooled_row(k);
      if (row[k] > kLeastShareOfAFirmPivot * root_of_rows * largest_[k]) {
        const auto rounded = static_cast<float>(-offset_at_centre(row) / row[k]);
        centre_[j] = std::isfinite(rounded) ? rounded : 0;
      }
    }
  }

  double offset_at_centre(std::span<const double> row) const {
    double offset = row.back();
    for (int j = 0; j < plan_.shared_count; ++j) {
      offset += row[plan_.local_count() + j] * centre_[j];
    }
    return offset;
  }

  void add_part(ReducedRows& result, const std::vector<std::span<double>>& rows,
                std::vector<int> like_rows) const {
    const auto size = static_cast<int>(rows.size());
    if (size == 0) {
      return;
    }
    std::vector<double> offsets;
    std::vector<double> matrix;
    for (const std::span<double> row : rows) {
      offsets.push_back(offset_at_centre(row));
      matrix.insert(matrix.end(), row.begin() + plan_.local_count(), row.end() - 1);
    }
    View residuals = numbers_view(std::move(offsets));
    const auto add = [&](const View& term) {
      residuals = primitive_view<primitive::Add>(size, residuals, term);
    };
    if (const int count = plan_.shared_count; count > 0) {
      const View moved = primitive_view<primitive::Subtract>(count, join(plan_.shared_values),
                                                             numbers_view(centre_));
      add(product_view(numbers_view(std::move(matrix)), moved, size, count));
    }
    for (int k = 0; k < plan_.local_count(); ++k) {
      std::vector<double> coefficients;
      std::vector<int> entries;
      for (int i = 0; i < size; ++i) {
        coefficients.push_back(rows[i][k]);
        entries.push_back(plan_.local[k]->entries[like_rows[i]]);
      }
      if (std::ranges::count(coefficients, 0.0) < size) {
        add(primitive_view<primitive::Multiply>(
            size, numbers_view(std::move(coefficients)),
            gather(plan_.local[k]->values, std::move(entries))));
      }
    }
    result.parts.push_back({residuals, std::move(like_rows)});
  }

  const LinearForm& form_;
  const ColumnPlan& plan_;
  int width_;
  std::vector<double> largest_;  // of each column
  std::vector<double> local_;
  std::vector<double> pooled_;
  std::vector<double> centre_;
};

}  // namespace

std::optional<ReducedRows> reduce_rows(const LinearForm& form,
                                       const std::optional<RowClasses>& classes) {
  const std::optional<ColumnPlan> plan =
      form.columns.empty() ? std::nullopt : cheapest_plan(form, classes);
  return plan ? std::optional(Factorisation(form, *plan).reduced()) : std::nullopt;
}

}  // namespace mchmc::detail
