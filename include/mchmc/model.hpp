#pragma once

// All that a model file needs. The file defines `void model(mchmc::Model&)`: see docs/models.md.

#include <mchmc/kit/algebra.hpp>
#include <mchmc/kit/arrays.hpp>
#include <mchmc/kit/distributions.hpp>
#include <mchmc/kit/functions.hpp>
#include <mchmc/kit/model.hpp>
#include <mchmc/kit/multivariate.hpp>
#include <mchmc/kit/random.hpp>
#include <mchmc/kit/value.hpp>
