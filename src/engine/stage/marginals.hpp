// What a right-hand side is worth when the least violations follow it.
//
// The duals y of an objective's LP hold its budgets fixed. But a budget is an earlier optimum, which changes
// too. So with lambda_j the multiplier of budget j, the whole change is, by the chain rule,
//
//   d = y - sum over earlier objectives j of lambda_j d_j.
//
// A budget does not follow if it is zero, or if it was inherited and is more than this stage needs.
#pragma once

#include "engine/stage/stage_solve.hpp"

namespace pfsddp::engine {

// After the LP of a violation is solved, and before its optimum becomes a budget.
void note_violation_changes(StageSolve& stage, const StageLp& lp);

// Sets StageResult::changes, once the result has the duals of the cost.
void record_changes(StageSolve& stage);

}  // namespace pfsddp::engine
