// A safeguard that makes the state passed on a function of the trial point and the outcome alone.
//
// Among equal optima, the simplex method's choice depends on what it solved before. A policy would then be
// proven good on one set of states, and reach others once it is saved and loaded.
#pragma once

#include <vector>

#include "engine/stage/stage_solve.hpp"

namespace pfsddp::engine {

// Of the optima of the last LP, the one that a fixed, slight preference for each state picks: toward its
// upper bound if it has one, else downward. The LP's own solution is no longer valid afterwards.
std::vector<double> break_ties(StageSolve& stage);

}  // namespace pfsddp::engine
