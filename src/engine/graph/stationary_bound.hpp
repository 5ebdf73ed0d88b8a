// First cuts for a cycle whose variables' bounds give no floor. A stage gives no optimality cut while its
// future has no bound, and in a cycle every stage is in its own future, so none could begin.
//
// Take affine functions f_n of the state, one for each node n, that no stage can undercut:
//
//   f_n(x) <= sum over outcomes of p (cost + discount x f_next(y))    for all x and all feasible decisions.
//
// Adding this up along any policy shows that f_n lies below the node's least cost, provided that the
// discounted states vanish in the end. The best slopes are the duals of one LP, whose columns are each node's
// mean state and each of its outcomes' mean decision, both over all turns and weighted by the discount. A
// risk measure is never below the mean, so the functions hold under one too.
#pragma once

#include <map>
#include <vector>

#include "engine/graph/policy_graph.hpp"

namespace pfsddp::engine {

// intercept + slopes'state, scaled, and in the money of the node's own subproblem.
struct StationaryBound {
  double intercept = 0;
  std::vector<double> slopes{};
};

// The cost includes each tier's violation at these scaled `prices`. Empty if there are none, as for an
// unbounded problem, or if the LP would be too large.
std::map<GraphNode, StationaryBound> stationary_bounds(const PolicyGraph& graph,
                                                       const std::vector<double>& prices);

}  // namespace pfsddp::engine
