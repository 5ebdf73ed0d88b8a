// Step 2, in lines 8 and 17 of Algorithm 1, for `--method paper`: the optimality problem, equation (3).
//
//   FCF(x_in, xi) = min  c'x + theta
//                   s.t. the rows and feasibility cuts of step 1
//                        s <= s*,  beta <= beta*          the caps, from step 1
//                        theta >= each optimality cut at the outgoing state x
//
// Step 1 cannot see cost, so the caps freeze an arbitrary one of its optima. They also move with x_in, so
// while violation remains, a cut that holds them fixed can pass above the FCF. budget_step.hpp mends both.
#pragma once

#include "engine/stage/stage_solve.hpp"

namespace pfsddp::engine {

// An OptimalityStep.
bool solve_within_caps(StageSolve& stage, StageLp& lp);

}  // namespace pfsddp::engine
