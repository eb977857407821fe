#pragma once

// What the families of functions share: short ways to make an entry, and checks of arguments.

#include <cmath>
#include <span>
#include <string_view>

#include <mchmc/kit/algebra.hpp>
#include <mchmc/kit/arrays.hpp>
#include <mchmc/kit/functions.hpp>
#include "targets/kit/arrays/rows.hpp"
#include "targets/stan/library/library.hpp"

namespace mchmc::detail::stan::functions {

// The primitives' functions of these names would hide the kit's.
using mchmc::abs, mchmc::cos, mchmc::erf, mchmc::exp, mchmc::expm1, mchmc::floor, mchmc::log,
    mchmc::log1p, mchmc::select, mchmc::sin, mchmc::sqrt, mchmc::square, mchmc::sum;

using Numbers = std::span<const double>;
using OfNumbers = double (*)(Numbers);

/// A function of doubles, as an entry's `of_numbers`.
template <double (*Function)(double)>
double exactly(Numbers x) {
  return Function(x[0]);
}

template <double (*Function)(double, double)>
double exactly(Numbers x) {
  return Function(x[0], x[1]);
}

inline constexpr const char* kUnary = "real_like(numbers)";
inline constexpr const char* kBinary = "real_like(numbers, numbers)";

/// Entrywise functions of reals, with all their vectorised forms.
Builtin unary(Value (*formula)(const Value&), OfNumbers of_numbers = nullptr);
Builtin unary(Value (*formula)(const Argument&), OfNumbers of_numbers = nullptr);
Builtin binary(Value (*formula)(const Value&, const Value&), OfNumbers of_numbers = nullptr);
Builtin binary(Value (*formula)(const Argument&, const Argument&), OfNumbers of_numbers = nullptr);
Builtin entrywise(std::string signatures, Formula formula, OfNumbers of_numbers = nullptr);
/// One that refuses an argument that varies.
Builtin entrywise_of_known(std::string signatures, OfNumbers of_numbers);
/// Part k of the tuple that another function gives.
Formula part_of_result(int k, Quantity (*formula)(const Call&));

/// The entries of an argument that must not vary. A `role` is such as "the matrix".
std::vector<double> known_numbers(const Call& call, int k, std::string_view role);
int known_integer(const Call& call, int k, std::string_view role);
/// One that must not be negative either.
int known_size(const Call& call, int k, std::string_view role = "the size");

/// The size of the first argument, which must not be empty.
int count_of_sample(const Call& call);
void require_same_shape(const Call& call, int first, int second);
/// The order of a square matrix.
int order_of_square(const Call& call, int k);
/// The columns of a left factor and the rows of a right one.
void require_inner_sizes(int columns, int rows);
void require_symmetry(const Call& call, int k);

/// Rows and columns, where a vector is one column and a row vector one row.
std::vector<int> shape_as_matrix(const Call& call, int k);
Value as_matrix(const Call& call, int k);
Value identity(int order);

/// 1 where the condition holds, and else 0.
Value indicator(const Condition& holds);

/// An array whose entry i is the source's entry place(i), by flat indices.
template <class Place>
Quantity picked(const Quantity& source, std::vector<int> shape, Place place) {
  std::vector<int> places(size_of(shape));
  for (int i = 0; i < std::ssize(places); ++i) {
    places[i] = place(i);
  }
  return source.entries_at(std::move(places), std::move(shape));
}

/// A known array whose entry i is number(i).
template <class Number>
Quantity tabulated(std::vector<int> shape, Number number) {
  std::vector<double> numbers(size_of(shape));
  for (int i = 0; i < std::ssize(numbers); ++i) {
    numbers[i] = number(i);
  }
  return Quantity::of_numbers(std::move(numbers), std::move(shape));
}

/// Of the first argument. A recursion on a standard deviation then needs no root.
Value square_of_first(const Call& call);
/// It is NaN where either is.
Value greater_of(const Value& a, const Value& b);

// The families.
void add_elementary_functions(Library& library);
void add_logical_functions(Library& library);
void add_probability_functions(Library& library);
void add_gamma_functions(Library& library);
void add_combinatorial_functions(Library& library);
void add_bessel_functions(Library& library);
void add_inverse_functions(Library& library);
void add_hypergeometric_functions(Library& library);
void add_reductions(Library& library);
void add_order_statistics(Library& library);
void add_constructors(Library& library);
void add_conversions(Library& library);
void add_slices(Library& library);
void add_matrix_products(Library& library);
void add_matrix_divisions(Library& library);
void add_matrix_powers(Library& library);
void add_decompositions(Library& library);
void add_covariance_functions(Library& library);
void add_sparse_functions(Library& library);
void add_hidden_markov_functions(Library& library);

}  // namespace mchmc::detail::stan::functions
