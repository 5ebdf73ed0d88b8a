// Of many trial points, the few whose cuts matter.
//
// Sampled states crowd where a value function is flat, and there one cut serves them all. A function that is
// known already shows which points are worth a cut each.
#pragma once

#include <span>
#include <vector>

#include "engine/policy/value_function.hpp"

namespace pfsddp::engine {

// The points are those of one node. Chooses at least one and at most `most`, greedily, until the cuts that
// are highest at them alone miss the function by at most 1 on average over all the points. An error in the
// pool of coordinate c counts as its size over `tolerances[c]`.
std::vector<int> representative_points(const PolicyGraph& graph, const ValueFunction& function,
                                       std::span<const TrialPoint> points, std::span<const double> tolerances,
                                       int most);

}  // namespace pfsddp::engine
