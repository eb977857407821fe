#pragma once

// Distributions of vectors, matrices and categories, with all their constants, and with Stan's
// names and parameters. Each gives one log density a case: a scalar for a vector y, and a vector
// for a matrix with a case in each row. A constant argument outside its domain throws InputError,
// and one that varies gives a point that the sampler rejects.

#include <mchmc/kit/value.hpp>

namespace mchmc {

/// The concentration has the simplex's shape, or is shared by its rows or by all its entries.
Value dirichlet_lpdf(const Value& simplex, const Value& concentration);

/// The mean is a scalar, a vector, or of y's shape. It reads the covariance's lower triangle alone.
Value multi_normal_lpdf(const Value& y, const Value& mean, const Value& covariance);
/// The same, from the covariance's lower Cholesky factor.
Value multi_normal_cholesky_lpdf(const Value& y, const Value& mean, const Value& factor);
/// The same, from the covariance's inverse.
template <class = void>
Value multi_normal_prec_lpdf(const Argument& y, const Argument& mean, const Argument& precision);

template <class = void>
Value multi_student_t_lpdf(const Argument& y, const Argument& degrees, const Argument& location,
                           const Argument& scale);
template <class = void>
Value multi_student_t_cholesky_lpdf(const Argument& y, const Argument& degrees,
                                    const Argument& location, const Argument& factor);

// Each of these is a scalar, for one matrix.

template <class = void>
Value wishart_lpdf(const Argument& y, const Argument& degrees, const Argument& scale);
template <class = void>
Value inv_wishart_lpdf(const Argument& y, const Argument& degrees, const Argument& scale);
template <class = void>
Value lkj_corr_lpdf(const Argument& correlation, const Argument& shape);
template <class = void>
Value lkj_corr_cholesky_lpdf(const Argument& factor, const Argument& shape);

// Here y is data, with a category from 1 to K for each case. Shares, logits and cutpoints are a
// vector for all cases, or a matrix with a row for each.

template <class = void>
Value categorical_lpmf(const Argument& y, const Argument& shares);
template <class = void>
Value categorical_logit_lpmf(const Argument& y, const Argument& logits);
/// The logits are the K intercepts plus x·slopes.
template <class = void>
Value categorical_logit_glm_lpmf(const Argument& y, const Argument& x, const Argument& intercepts,
                                 const Argument& slopes);

/// There are K − 1 cutpoints, which increase.
template <class = void>
Value ordered_logistic_lpmf(const Argument& y, const Argument& predictor,
                            const Argument& cutpoints);
/// The predictor is x·slopes.
template <class = void>
Value ordered_logistic_glm_lpmf(const Argument& y, const Argument& x, const Argument& slopes,
                                const Argument& cutpoints);
template <class = void>
Value ordered_probit_lpmf(const Argument& y, const Argument& predictor, const Argument& cutpoints);

// Here a case is a vector of K counts.

template <class = void>
Value multinomial_lpmf(const Argument& y, const Argument& shares);
template <class = void>
Value multinomial_logit_lpmf(const Argument& y, const Argument& logits);

}  // namespace mchmc
