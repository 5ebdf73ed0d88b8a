// The penalties that a comparison tries when it is given none.
#pragma once

#include "engine/types/comparison.hpp"

namespace pfsddp::engine {

// The largest  discount x |dual| / weight  of any hard row, stage and scenario. At a higher penalty no slack
// pays for itself, so the penalised problem has the least expected violation.
//
// The duals are the extensive form's, or else pf's. If there are none, or no hard row costs anything, the
// rate is the largest cost coefficient over the least weight.
ExchangeRate exchange_rate(const Problem& problem, const Comparison& comparison);

// Fair is the first of 1, 2, 5, 10, 20, ... that is at least twice the rate. Low is a hundredth of that, and
// huge is 10,000 times it.
double penalty_at(Grade grade, double rate);

}  // namespace pfsddp::engine
