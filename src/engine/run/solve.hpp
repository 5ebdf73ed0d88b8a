// The engine's front door.
#pragma once

#include "engine/types/observer.hpp"
#include "engine/types/settings.hpp"
#include "problem/problem.hpp"

namespace pfsddp {

// Among the policies that meet the constraints, finds the one that violates the hard constraints least, and
// then costs least.
//
// Training goes on from `resumed`, if given. It must fit the problem (see `misfit`), and its method, measure,
// penalty and joined stages replace those of `settings`. Limits and counts are those of this run alone.
Result solve(const Problem& problem, const Settings& settings, const Observer& observer = {},
             const SavedPolicy* resumed = nullptr);

}  // namespace pfsddp
