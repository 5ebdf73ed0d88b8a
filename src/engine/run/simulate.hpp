// Runs a saved policy.
#pragma once

#include <span>

#include "engine/types/observer.hpp"
#include "problem/scenario.hpp"

namespace pfsddp {

// Runs the policy on `scenarios`; if there are none, on settings.simulations sampled paths (at least 1); if
// that is not set either, on the whole tree when it is small and on a sample otherwise. The sampled paths
// depend on the problem and settings.seed alone. Of the other settings, only `threads` and `best_duals` are
// used. The policy must fit the problem (see `misfit`).
//
// The result has the policy's bounds and its evaluation, by plain means. It has no gap for given scenarios.
Result simulate(const Problem& problem, const SavedPolicy& policy, const Settings& settings,
                std::span<const Scenario> scenarios = {}, const SimulationObserver& observer = {});

}  // namespace pfsddp
