// From an LP's dual solution to an affine function below its value: one outcome's share of a cut, in
// lines 16 and 17 of Algorithm 1.
#pragma once

#include "engine/stage/stage_solve.hpp"

namespace pfsddp::engine {

// The dual solution stays feasible when the incoming state x and the budgets B change, and its objective is
// affine in them. So with q the dual objective, h the reduced costs of the incoming state and lambda the
// budgets' multipliers,
//
//   value(x, B) >= q + h'(x - x^) - lambda'(B - B^).
Affine minorant_of(const StageSolve& stage, const StageLp& lp);

// Puts that into the result, with what the LP overspent and its value by block.
void record_minorant(StageSolve& stage, const StageLp& lp);

}  // namespace pfsddp::engine
