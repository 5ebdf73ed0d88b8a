// A trial point for every Markov node, however unlikely.
//
// A node's cuts rest on those of all its successors. On a lattice, sampled paths never reach the outer nodes,
// so the inner ones would wait for ever for a bound, or keep a poor one.
#pragma once

#include "engine/sddp/rollout.hpp"

namespace pfsddp::engine {

// Runs the policy on the likeliest path to each node. The paths share what they can, so each node takes one
// solve.
Rollout cover_markov_nodes(TrainingState& training);

bool has_markov_nodes(const PolicyGraph& graph);

// Whether some node's future cost has no lower bound yet.
bool has_node_without_bound(const TrainingState& training);

}  // namespace pfsddp::engine
