// Cuts between the engine's units and the user's.
#pragma once

#include "engine/policy/policy.hpp"
#include "engine/types/result.hpp"
#include "problem/saved_policy.hpp"

namespace pfsddp::engine {

// For a cut that stands for subproblem `t` and those after it.
SavedCut to_saved(const PolicyGraph& graph, int t, Level level, const Affine& cut);
Affine to_scaled(const PolicyGraph& graph, int t, Level level, const SavedCut& cut);

std::vector<SavedValueFunction> save_cuts(const PolicyGraph& graph, const Policy& policy);

std::vector<std::vector<Arrivals>> arrivals_of(const PolicyGraph& graph, const Policy& policy);

// Adds the saved cuts to a policy that has none. The graph's subproblems start at the saved stages.
void load_cuts(const PolicyGraph& graph, const std::vector<SavedValueFunction>& saved, Policy& policy);

// Whether the saved blocks' cuts lie on the states of the graph's own blocks.
bool has_same_blocks(const PolicyGraph& graph, const SavedPolicy& saved);

}  // namespace pfsddp::engine
