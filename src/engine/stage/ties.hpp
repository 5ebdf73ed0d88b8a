// Makes the state that a step passes on a function of its position and outcome alone.
//
// Among equal optima, the simplex method's choice depends on what it solved before. A policy would then be
// proven good on one set of states, and reach others once it is saved and loaded.
#pragma once

#include <vector>

#include "engine/stage/stage_lp.hpp"

namespace pfsddp::engine {

// Of the optima of the step just solved, the one that a fixed, slight preference for each state picks: toward
// its upper bound if it has one, else downward. The step's own solution is no longer valid afterwards.
std::vector<double> break_ties(Step& step, const Subproblem& subproblem);

}  // namespace pfsddp::engine
