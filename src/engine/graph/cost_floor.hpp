// A lower bound on each future cost function before it has a cut, so that the user need give none.
#pragma once

#include <span>

#include "engine/graph/policy_graph.hpp"
#include "engine/types/decision.hpp"

namespace pfsddp::engine {

// Sets Subproblem::cost_floor by interval arithmetic: each column at its cheapest bound, in the cheapest
// outcome. Where the columns' own bounds give no useful floor, it takes those that the rows imply.
// The floors hold in every state that can be reached from the initial one, or from those in `also`.
void derive_cost_floors(PolicyGraph& graph, std::span<const StateRange> also = {});

}  // namespace pfsddp::engine
