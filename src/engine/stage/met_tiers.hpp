// An acceleration: while no violation of a tier is in sight, its step is skipped.
#pragma once

#include <span>

#include "engine/stage/stage_solve.hpp"

namespace pfsddp::engine {

// Tries `lp` with a budget of zero for each of the `skipped` objectives, which come just before its own. If
// it keeps to all its budgets, their steps would have found just that, and `lp` is solved. On false, all
// those steps remain to be done.
bool solve_as_if_met(StageSolve& stage, std::span<const Level> skipped, StageLp& lp);

}  // namespace pfsddp::engine
