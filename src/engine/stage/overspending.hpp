// A safeguard: the margin on a budget, and the price at which it may be overspent. See Safeguards.
#pragma once

#include <functional>

#include "engine/stage/stage_solve.hpp"

namespace pfsddp::engine {

// What the LP of `level` pays for each unit by which it passes `budget`.
double overspending_price(const StageSolve& stage, Level level, Level budget);

// The same in a decision, which keeps to its budgets. It is infinite, unless that violation is bought.
double strict_price(const StageSolve& stage, Level budget);

// Gives the LP each budget plus `margin`, and lets it overspend at that price.
void grant_budgets(StageSolve& stage, StageLp& lp, double margin);

// Whether its solution overspends that budget; or any. To buy violation is not to overspend.
bool overspends(const StageSolve& stage, const StageLp& lp, Level budget);
bool overspends(const StageSolve& stage, const StageLp& lp);

// Takes the result's duals from a solve with the margin. They have the smallest multipliers on the budgets,
// so no safeguard's price shows in them. The decision may not use the margin, so if it did, the LP is solved
// again without. `solve` takes the margin, and says whether it succeeded.
bool solve_for_duals(StageSolve& stage, const StageLp& lp, const std::function<bool(double)>& solve);

}  // namespace pfsddp::engine
