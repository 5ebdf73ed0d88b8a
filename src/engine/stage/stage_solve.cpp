#include "engine/stage/stage_solve.hpp"

namespace pfsddp::engine {

PerObjective<double> opening_budgets(const Objectives& objectives, const Policy& policy) {
  PerObjective<double> budgets(objectives.size(), infinity);
  if (policy.buys_violation()) budgets[objectives.last_expected()] = 0;
  return budgets;
}

std::span<const Level> StageSolve::levels() const {
  const std::span<const Level> all = policy.levels;
  if (purpose == Purpose::probe) return all.first(1);
  return purpose == Purpose::feasibility_cut ? all.first(all.size() - 1) : all;
}

// It is this optimum, w's* + beta*, or the budget passed on by the stage before if that is larger. This
// solution must stay feasible, so whatever it overspent is added to the earlier budgets.
void StageSolve::set_budget_from(const StageLp& lp) {
  const Level level = lp.level();
  for (const Level earlier : Objectives::budgets_before(level)) budget[earlier] += lp.overspend(earlier);
  const double inherited = policy.carries(objectives, level) ? point.budget[level] : 0;
  budget[level] = std::max(inherited, lp.used(level));
}

StageLp& StageSolve::prepare(Level level) {
  std::unique_ptr<StageLp>& lp = lps[level];
  if (!lp) lp = std::make_unique<StageLp>(graph, subproblem, level, options.lp);
  lp->prepare(outcome, point.state, future);
  if (relaxation != nullptr) lp->relax(*relaxation);
  if (!whole_values.empty()) lp->fix_integers(whole_values);
  if (subproblem.is_elastic()) {
    lp->solver().set_column_bounds(subproblem.infeasibility, 0, own_infeasibility);
    lp->solver().set_column_bounds(lp->future_column(Objectives::constraints), 0, later_infeasibility);
  }
  return *lp;
}

void StageSolve::keep_for_trace(const StageLp& lp) {
  if (!options.traced) return;
  double multipliers = 0;
  for (const Level level : objectives.budgets()) multipliers += lp.multiplier(level);
  const lp::Solution& solution = lp.solution();
  result.steps.push_back({lp.level(), solution.objective + margin() * multipliers,
                          lp.future_column(lp.level()), solution.primal, solution.dual,
                          lp.binding_cuts(tolerance::certificate_multiplier)});
}

}  // namespace pfsddp::engine
