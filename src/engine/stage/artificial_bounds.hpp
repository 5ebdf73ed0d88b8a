// A safeguard for an LP that is unbounded merely for lack of cuts.
#pragma once

#include "engine/stage/stage_solve.hpp"

namespace pfsddp::engine {

// Solves the LP, and says whether it has an optimum. If its cost is unbounded, it is solved again with
// artificial bounds on its outgoing state. That gives a far-off trial point, but no cut, and the result says
// so. If it is unbounded even then, no cut will ever bound it, and the result names the columns that grow.
bool solve_bounded(StageSolve& stage, StageLp& lp, lp::Start start);

}  // namespace pfsddp::engine
