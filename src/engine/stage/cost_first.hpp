// An acceleration: while no violation is in sight, step 1 is skipped.
#pragma once

#include "engine/stage/stage_solve.hpp"

namespace pfsddp::engine {

// Tries step 2 with a budget of zero. If it keeps to that, step 1 would have found just that budget, and the
// stage is solved. On false, both steps remain to be done.
bool try_cost_first(StageSolve& stage);

}  // namespace pfsddp::engine
