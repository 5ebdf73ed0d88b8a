// Better trial states for a deterministic problem with many of them.
//
// Forward passes swing from one side of the optimum to the other, and their running mean lies far closer to
// it. So each backward pass cuts at both, on two lanes.
#pragma once

#include <vector>

#include "engine/sddp/backward_pass.hpp"

namespace pfsddp::engine {

// In place of a first forward pass, which knows no future and so ends at an extreme: the initial state as
// every subproblem's trial, and the point halfway from there to the upper bounds as its mean.
void add_opening_trials(const PolicyGraph& graph, std::vector<TrialPoint>& means, Trials& trials);

// Moves `means` toward each subproblem's first trial, and makes them trials too.
void add_running_means(std::vector<TrialPoint>& means, Trials& trials);

}  // namespace pfsddp::engine
