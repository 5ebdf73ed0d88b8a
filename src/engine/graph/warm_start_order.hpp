// An order of outcomes in which each is like the one before, so that a warm start needs few pivots.
#pragma once

#include <vector>

#include "engine/graph/policy_graph.hpp"

namespace pfsddp::engine {

// The subproblem's distributions, each reordered. Outcomes with one successor stay together, as they share
// cuts.
std::vector<std::vector<Realization>> warm_start_orders(const Subproblem& subproblem);

}  // namespace pfsddp::engine
