#include "engine/stage/overspending.hpp"

#include <algorithm>

namespace pfsddp::engine {

double strict_price(const StageSolve& stage, Level budget) {
  if (!stage.policy.buys(stage.objectives, budget)) return infinity;
  return stage.policy.frontier_price / stage.graph.price_divisor(stage.subproblem.first_stage());
}

// At a price below the multiplier of one of its cuts, an LP would buy budget just to cancel that cut.
double overspending_price(const StageSolve& stage, Level level, Level budget) {
  if (stage.policy.buys(stage.objectives, budget)) return strict_price(stage, budget);
  constexpr double just_above = 1.01;
  const Safeguards& safeguards = stage.policy.safeguards;
  const double cancelling = just_above * stage.future.pools[level].largest_multiplier(budget);
  if (is_decision(stage.purpose) && stage.policy.trades_violation() && level == stage.objectives.cost() &&
      stage.objectives[budget].tier == stage.objectives.tiers() - 1)
    return std::max(stage.policy.violation_price, cancelling);
  return std::min(std::max(safeguards.price[level][budget], cancelling), safeguards.ceiling[level][budget]);
}

void grant_budgets(StageSolve& stage, StageLp& lp, double margin) {
  for (const Level budget : Objectives::budgets_before(lp.level())) {
    stage.granted[budget] = stage.budget[budget] + margin;
    lp.set_budget(budget, stage.granted[budget], overspending_price(stage, lp.level(), budget));
  }
}

bool overspends(const StageSolve& stage, const StageLp& lp, Level budget) {
  return !stage.policy.buys(stage.objectives, budget) &&
         lp.overspend(budget) > tolerance::budget(stage.budget[budget]);
}

bool overspends(const StageSolve& stage, const StageLp& lp) {
  return std::ranges::any_of(stage.objectives.budgets(),
                             [&](Level budget) { return overspends(stage, lp, budget); });
}

bool solve_for_duals(StageSolve& stage, const StageLp& lp, const std::function<bool(double)>& solve) {
  if (solve(stage.policy.safeguards.margin)) {
    stage.result.dual = lp.solution().dual;
    const auto keeps_to = [&](Level budget) {
      return stage.policy.buys(stage.objectives, budget) ||
             lp.used(budget) <= stage.budget[budget] + tolerance::budget(stage.budget[budget]);
    };
    if (std::ranges::all_of(stage.objectives.budgets(), keeps_to)) return true;
  }
  return solve(0);
}

}  // namespace pfsddp::engine
