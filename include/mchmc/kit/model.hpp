#pragma once

#include <initializer_list>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include <mchmc/kit/value.hpp>

namespace mchmc {

namespace detail {

struct ModelRecord;

struct Support {
  enum class Kind {
    kNone,
    kLower,
    kUpper,
    kBetween,
    kOrdered,
    kSimplex,
    kAffine,
    kPeriodic,
    kUnitVector,
    kSumToZero,
    kCovariance,
    kCorrelation,
    kCovarianceFactor,
    kCorrelationFactor,
    // Only Stan programs have these.
    kAnyBounds,  // each of which may be infinite
    kLogRatioSimplex,
    kLogRatioColumns,
    kSumToZeroMatrix,
  };

  Kind kind = Kind::kNone;
  Value low = {};   // or the offset
  Value high = {};  // or the multiplier
};

}  // namespace detail

/// Where a parameter may lie. The sampler moves in unconstrained coordinates, and the model adds
/// the Jacobian. Make one with the functions below.
class Constraint {
 public:
  Constraint() = default;
  explicit Constraint(detail::Support support) : support_(std::move(support)) {}

 private:
  friend class Model;

  detail::Support support_;
};

/// A bound is a scalar or has the parameter's shape, and may depend on earlier parameters.
Constraint lower(const Value& bound);
Constraint upper(const Value& bound);
Constraint between(const Value& low, const Value& high);
/// The value wraps around, as an angle does, and is reported between these two.
template <class = void>
Constraint periodic(const Argument& low, const Argument& high);

/// Any value, as shift + scale·coordinate. These change how the chains move, and not the posterior.
template <class = void>
Constraint offset(const Argument& shift);
template <class = void>
Constraint multiplier(const Argument& scale);
template <class = void>
Constraint offset_multiplier(const Argument& shift, const Argument& scale);

/// These hold for a vector, or for each row of a matrix.
Constraint ordered();
Constraint positive_ordered();
Constraint simplex();
template <class = void>
Constraint unit_vector();
template <class = void>
Constraint sum_to_zero_vector();

/// These hold for a square matrix. A covariance's factor may also have more rows than columns.
template <class = void>
Constraint cov_matrix();
template <class = void>
Constraint corr_matrix();
template <class = void>
Constraint cholesky_factor_cov();
template <class = void>
Constraint cholesky_factor_corr();

/// A model is a function that takes one of these: it reads data, declares parameters, adds terms
/// to the log density, and reports derived quantities. Every mistake throws InputError.
class Model {
 public:
  /// A column's indices from 0, with the word for each of them.
  class Factor : public Integers {
   public:
    // It has no moves, so that none is ever left without its words.
    Factor(const Factor&) = default;
    Factor& operator=(const Factor&) = default;

    int levels() const { return static_cast<int>(words_->size()); }
    const std::vector<std::string>& words() const { return *words_; }

   private:
    friend class Model;

    Factor(const Integers& indices, std::vector<std::string> words);

    std::shared_ptr<const std::vector<std::string>> words_;
  };

  /// Only the library makes one.
  explicit Model(detail::ModelRecord& record) : record_(record) {}
  Model(const Model&) = delete;
  Model& operator=(const Model&) = delete;

  /// Whether the data has this name.
  bool has_data(const std::string& name) const;

  /// A datum of whatever shape it has, or of the one that is given: {} for a scalar.
  Value data(const std::string& name) const;
  Value data(const std::string& name, const std::vector<int>& shape) const;
  Value data(const std::string& name, std::initializer_list<int> shape) const;
  Value data(const std::string& name, int size) const;
  Value data(const std::string& name, int rows, int columns) const;

  /// Data that must be whole numbers.
  int integer(const std::string& name) const;
  Integers integers(const std::string& name) const;
  /// Data that counts from 1 to `count`, as Stan's does, turned into indices from 0. Up to
  /// `count` different words are numbered in the order of the alphabet.
  Integers indices(const std::string& name, int count) const;
  /// The levels are the different words or numbers that occur in the column, in their order.
  Factor factor(const std::string& name) const;
  /// A column whose words or numbers are levels of another one.
  Integers indices(const std::string& name, const Factor& factor) const;

  /// Parameters, which are reported under their names. Each has a flat prior until a term is added.
  Value scalar(const std::string& name, const Constraint& constraint = {});
  Value vector(const std::string& name, int size, const Constraint& constraint = {});
  Value matrix(const std::string& name, int rows, int columns, const Constraint& constraint = {});
  /// With an entry or a row for each level, which is reported by its word.
  Value vector(const std::string& name, const Factor& over, const Constraint& constraint = {});
  Value matrix(const std::string& name, const Factor& over, int columns,
               const Constraint& constraint = {});

  /// Adds the sum of all entries to the log density.
  Model& operator+=(const Value& terms);
  Model& operator-=(const Value& terms);

  /// Summarises a derived quantity beside the parameters, and returns it.
  Value report(const std::string& name, const Value& value);
  /// The same, for a value with an entry or a row for each level.
  Value report(const std::string& name, const Value& value, const Factor& over);

  /// A value that is computed for kept draws only, and may use random functions. It does not decide
  /// when a run stops.
  Value generate(const std::string& name, const Value& value);

 private:
  Value parameter(const std::string& name, const std::vector<int>& shape,
                  const Constraint& constraint, const std::vector<std::string>& words = {});

  detail::ModelRecord& record_;
};

}  // namespace mchmc
