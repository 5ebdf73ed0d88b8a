// The engine's front door.
#pragma once

#include "engine/types/guide.hpp"
#include "engine/types/observer.hpp"
#include "engine/types/settings.hpp"
#include "problem/problem.hpp"

namespace pfsddp {

// Among the policies that meet the constraints, finds the one that violates the hard constraints least, and
// then costs least.
//
// Training goes on from `resumed`, if given. It must fit the problem (see `misfit`), and its method, measure,
// penalty, frontier price and joined stages replace those of `settings`. Limits and counts are those of this
// run alone. Only pf and the extensive form take a problem with several tiers.
//
// A `guide` makes it a warm start, which takes no cut from the older policy.
Result solve(const Problem& problem, const Settings& settings, const Observer& observer = {},
             const SavedPolicy* resumed = nullptr, const Guide* guide = nullptr);

// The test of whether the objective of such a run is unbounded. The problem must outlive it.
std::function<std::optional<Conflict>()> unbounded_test_for(const Problem& problem, const Settings& settings,
                                                            const Observer& observer,
                                                            const SavedPolicy* resumed = nullptr);

}  // namespace pfsddp
