#include "engine/stage/feasibility_step.hpp"

#include <algorithm>

#include "engine/stage/artificial_bounds.hpp"
#include "engine/stage/minorant.hpp"
#include "engine/stage/overspending.hpp"

namespace pfsddp::engine {
namespace {

// `elastic` has found the constraints to be some way from holding. Its duals are the proof.
void record_infeasibility(StageSolve& stage, const StageLp& elastic) {
  StageResult& result = stage.result;
  const lp::Solution& solution = elastic.solution();
  result.status = StageResult::Status::infeasible;
  result.value[Objectives::constraints] = solution.bound;
  result.minorant[Objectives::constraints] = minorant_of(stage, elastic);
  result.members =
      members_in(stage.graph, stage.subproblem, stage.outcome, solution.dual, solution.reduced_cost);
  for (const CutId cut : elastic.binding_cuts(tolerance::certificate_multiplier))
    result.binding_induced_constraints.push_back(cut.index);
  stage.keep_for_trace(elastic);
}

}  // namespace

bool solve_feasibility_problem(StageSolve& stage, StageLp& lp) {
  if (stage.policy.buys_violation()) grant_budgets(stage, lp, stage.margin());
  if (stage.relaxation != nullptr || stage.subproblem.is_elastic())
    return solve_bounded(stage, lp, lp::Start::known_feasible);
  if (solve_bounded(stage, lp, lp::Start::dual)) return true;

  // The solver's claim of infeasibility counts only if the LP with elastic rows confirms it.
  StageLp& elastic = stage.prepare(Objectives::constraints);
  if (elastic.solve(lp::Start::known_feasible) == lp::Status::optimal &&
      elastic.solution().bound > tolerance::infeasibility) {
    record_infeasibility(stage, elastic);
  }
  return false;
}

bool minimise_infeasibility(StageSolve& stage) {
  const auto minimise = [&](double& least, double own_cost) {
    StageLp& lp = stage.prepare(Objectives::constraints);
    lp.solver().set_cost(stage.subproblem.infeasibility, own_cost);
    lp.solver().set_cost(lp.future_column(Objectives::constraints), 1 - own_cost);
    if (lp.solve(lp::Start::known_feasible) != lp::Status::optimal) return false;
    least = std::max(0.0, lp.solution().objective);
    return true;
  };
  return minimise(stage.own_infeasibility, 1) && minimise(stage.later_infeasibility, 0);
}

}  // namespace pfsddp::engine
