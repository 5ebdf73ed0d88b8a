// Algorithm 1 of the paper, the loop that all SDDP methods share.
#pragma once

#include "engine/sddp/run.hpp"

namespace pfsddp::engine {

// Gives all of the result but its seconds. Stop::unbounded leaves open whether the constraints can be met.
Result train(const Problem& problem, const Settings& settings, const Observer& observer,
             const SavedPolicy* resumed = nullptr, const TrainingHooks& hooks = {});

// The same for a state that outlives the run. The `stopwatch` stands for the time limit.
Result train(TrainingState& training, const Settings& settings, const Observer& observer,
             const TrainingHooks& hooks, Stopwatch stopwatch);

}  // namespace pfsddp::engine
