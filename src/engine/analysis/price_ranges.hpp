// At a kink, a constraint has no one price: any between the cost of one unit more and of one unit less is
// right.
#pragma once

#include <vector>

#include "engine/run/solve.hpp"

namespace pfsddp::engine {

// By stage and row: the `min` and `max` of its mean dual over all optima of the single LP.
using PriceRanges = std::vector<IndexedVector<RowIndex, Spread>>;

// For each of the user's laws, solves the single LP with that law nudged up, and down, in all nodes of a
// stage. Empty if that would take more than a few seconds, or under a risk measure, whose nodes have no fixed
// weight.
PriceRanges price_ranges(const Problem& problem, ViolationMeasure measure, const Observer& observer);

}  // namespace pfsddp::engine
