// Step 1, in lines 7 and 16 of Algorithm 1: the feasibility problem, equation (2) of the paper.
//
//   FFF(x_in, xi) = min  w's + beta
//                   s.t. the stage's rows at the state x_in and the outcome xi, with slacks s >= 0
//                        beta >= each feasibility cut at the outgoing state x
//
// The paper gives every row a slack. Here only hard constraints have one, so the LP can be infeasible.
// StageLp::lay_out builds it.
#pragma once

#include "engine/stage/stage_solve.hpp"

namespace pfsddp::engine {

// Solves the LP of the policy's first objective, which gives s* and beta*. That objective is the cost if
// there is no hard constraint, or if all violation has a price.
//
// False if there is no solution. The result then says `infeasible`, with the minorant that gives an induced
// constraint, or else `failed`.
bool solve_feasibility_problem(StageSolve& stage, StageLp& lp);

// For an elastic graph, before step 1: finds how nearly this subproblem's constraints can hold, and then the
// later ones'. Every step keeps to both. False if the solver gave up.
bool minimise_infeasibility(StageSolve& stage);

}  // namespace pfsddp::engine
