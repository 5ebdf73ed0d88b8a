// An order of outcomes in which each is like the one before, so that a warm start needs few pivots.
#pragma once

#include <vector>

#include "engine/graph/policy_graph.hpp"

namespace pfsddp::engine {

// Sets `warm_start_orders` and `all_outcomes`. Outcomes with one successor stay together, as they share cuts.
void set_warm_start_orders(Subproblem& subproblem);

}  // namespace pfsddp::engine
