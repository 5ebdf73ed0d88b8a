#include "engine/stage/budget_step.hpp"

#include <cmath>

#include "engine/stage/artificial_bounds.hpp"
#include "engine/stage/overspending.hpp"

namespace pfsddp::engine {
namespace {

bool solve_at_a_price(StageSolve& stage, StageLp& lp, double margin) {
  grant_budgets(stage, lp, margin);
  return solve_bounded(stage, lp, lp::Start::known_feasible);
}

// The priced LP is always feasible and starts warm, so it goes first. If it overspends, that is forbidden.
bool solve_strictly(StageSolve& stage, StageLp& lp, double margin) {
  if (solve_at_a_price(stage, lp, margin) && !overspends(stage, lp)) return true;
  for (const double widening : tolerance::budget_widenings) {
    for (const Level budget : stage.objectives.budgets()) {
      const double allowed = stage.budget[budget] + margin;
      lp.set_budget(budget,
                    std::isfinite(allowed) ? allowed + widening * tolerance::budget(allowed) : allowed,
                    strict_price(stage, budget));
    }
    if (solve_bounded(stage, lp, lp::Start::dual)) return true;
  }
  return false;
}

// Under rough cuts, a strict budget's multiplier is a ratio of their errors, and can be of any size. Where
// the last tier's budgets can be bought at the price of violation, neither multiplier is above that price.
bool take_duals_at_price_of_violation(StageSolve& stage, StageLp& lp) {
  grant_budgets(stage, lp, stage.policy.safeguards.margin);
  const int tier = stage.objectives.tiers() - 1;
  for (const Level budget : {Objectives::worst(tier), Objectives::expected(tier)})
    lp.set_budget(budget, stage.granted[budget], stage.policy.violation_price);
  if (lp.solve() != lp::Status::optimal) return false;
  stage.result.dual = lp.solution().dual;
  return true;
}

}  // namespace

bool solve_within_budgets(StageSolve& stage, StageLp& lp) {
  if (!is_decision(stage.purpose)) return solve_at_a_price(stage, lp, stage.margin());
  const bool is_cost = lp.level() == stage.objectives.cost();
  const bool needs_duals = is_cost && stage.purpose == Purpose::report;
  // What pays at the policy's price of violation becomes part of the budget.
  if (is_cost && stage.policy.trades_violation() && solve_at_a_price(stage, lp, 0)) {
    const Level expected = stage.objectives.last_expected();
    if (!needs_duals && !overspends(stage, lp)) return true;
    stage.budget[expected] += lp.overspend(expected);
  }
  if (needs_duals && stage.policy.trades_violation() && take_duals_at_price_of_violation(stage, lp))
    return solve_strictly(stage, lp, 0);
  const auto strictly = [&](double margin) { return solve_strictly(stage, lp, margin); };
  return needs_duals ? solve_for_duals(stage, lp, strictly) : strictly(0);
}

}  // namespace pfsddp::engine
