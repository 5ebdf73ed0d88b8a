// Cuts between the engine's units and the user's.
#pragma once

#include "engine/result.hpp"
#include "engine/stage/policy.hpp"
#include "problem/saved_policy.hpp"

namespace pfsddp::engine {

double unit_of(const Chain& chain, Level level);

// For a cut that stands for subproblem `t` and those after it.
SavedCut to_saved(const Chain& chain, int t, Level level, const Affine& cut);
Affine to_scaled(const Chain& chain, int t, Level level, const SavedCut& cut);

std::vector<Future> save_cuts(const Chain& chain, const Policy& policy);

std::vector<std::vector<Arrivals>> arrivals_of(const Chain& chain, const Policy& policy);

// Adds the saved cuts to empty pools. The chain's subproblems start at the futures' stages.
void load_cuts(const Chain& chain, const std::vector<Future>& futures, Policy& policy);

// Whether the saved blocks' cuts lie on the states of the chain's own blocks.
bool has_same_blocks(const Chain& chain, const SavedPolicy& saved);

}  // namespace pfsddp::engine
