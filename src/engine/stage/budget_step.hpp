// Step 2, in lines 8 and 17 of Algorithm 1, for `--method pf`: equation (3) with a budget in place of the
// caps.
//
//   FCF(x_in, xi, B) = min  c'x + theta
//                      s.t. the rows and feasibility cuts of step 1
//                           w's + beta <= B               the budget: step 1's optimum w's* + beta*
//                           theta + L beta >= each optimality cut at the outgoing state x
//
// This is convex in x_in and B together, so its cuts hold at every state and budget. With several objectives
// of violation, each later one is solved in the same way, within the budgets of those before it.
#pragma once

#include "engine/stage/stage_solve.hpp"

namespace pfsddp::engine {

// An OptimalityStep.
bool solve_within_budgets(StageSolve& stage, StageLp& lp);

}  // namespace pfsddp::engine
