// At a kink, a constraint has no one price: any between the cost of one unit more and of one unit less is
// right.
#pragma once

#include <vector>

#include "engine/types/observer.hpp"

namespace pfsddp::engine {

// By stage and row: the `min` and `max` of its mean dual over all optima of the extensive form.
using PriceRanges = std::vector<IndexedVector<RowIndex, Spread>>;

// For each ordinary constraint, solves the extensive form with its right-hand side shifted up, and down, in
// all nodes of a stage. Empty if that would take more than a few seconds, or under a risk measure, whose
// nodes have no fixed weight.
PriceRanges price_ranges(const Problem& problem, ViolationMeasure measure, const Observer& observer);

}  // namespace pfsddp::engine
