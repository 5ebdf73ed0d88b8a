#include "engine/stage/stage_solver.hpp"

#include <algorithm>
#include <cassert>

#include "engine/stage/cost_first.hpp"
#include "engine/stage/feasibility_step.hpp"
#include "engine/stage/minorant.hpp"
#include "engine/stage/relaxation.hpp"
#include "engine/stage/ties.hpp"

namespace pfsddp::engine {
namespace {

// The budget for the later steps is this optimum, w's* + beta*, or the budget passed on by the stage before
// if that is larger. This solution must stay feasible, so whatever it overspent is added to the earlier
// budgets.
void set_budget_from(StageSolve& stage, const StageLp& lp) {
  const Level level = lp.level();
  for (const Level earlier : Objectives::budgets_before(level))
    stage.budget[earlier] += lp.overspend(earlier);
  const double inherited = stage.policy.carries(stage.objectives, level) ? stage.point.budget[level] : 0;
  stage.budget[level] = std::max(inherited, lp.used(level));
}

// Step 1 for the first objective, and then step 2 for each later one. `optimality_step` is
// `solve_within_budgets`, or `solve_within_caps` under --method paper.
bool solve_objectives_in_order(StageSolve& stage) {
  for (const Level level : stage.policy.levels) {
    if (stage.purpose == Purpose::feasibility_cut && level == stage.objectives.cost()) break;
    StageLp& lp = stage.prepare(level);
    const bool solved = level == stage.policy.levels.front()
                            ? solve_feasibility_problem(stage, lp)       // Lines 7 and 16.
                            : stage.options.optimality_step(stage, lp);  // Lines 8 and 17.
    if (!solved) return false;
    stage.last = &lp;
    stage.result.value[level] = lp.solution().objective;
    if (stage.purpose == Purpose::probe) break;
    stage.keep_for_trace(lp);
    if (is_for_cut(stage.purpose)) record_minorant(stage, lp);
    if (level != stage.objectives.cost()) set_budget_from(stage, lp);
  }
  return true;
}

// Reads the decision off the last LP: the state x_t, and what is left of the budgets that are carried.
void record_decision(StageSolve& stage) {
  const Subproblem& subproblem = stage.subproblem;
  StageResult& result = stage.result;
  if (stage.purpose == Purpose::report && result.dual.empty()) result.dual = stage.last->solution().dual;
  for (const Level budget : stage.policy.levels) {
    if (stage.policy.carries(stage.objectives, budget))
      result.next.budget[budget] = stage.budget[budget] + stage.last->overspend(budget);
  }

  const bool decides = is_decision(stage.purpose);
  const bool state_matters = subproblem.successor() != stage.graph.terminal();
  const bool breaks_ties = decides && state_matters && !result.artificially_bounded;
  const std::vector<double> preferred = breaks_ties ? break_ties(stage) : std::vector<double>{};
  const std::vector<double>& primal = breaks_ties ? preferred : stage.last->solution().primal;

  const double violation = primal[subproblem.violation];
  result.next.state.reserve(subproblem.outgoing.size());
  for (const int column : subproblem.outgoing) result.next.state.push_back(primal[column]);
  for (const Level budget : stage.policy.levels) {
    if (stage.policy.carries(stage.objectives, budget))
      result.next.budget[budget] = std::max(0.0, result.next.budget[budget] - violation);
  }
  const bool says_more_than_state = violation > lp::tolerance || subproblem.parts.size() > 1;
  if (stage.purpose == Purpose::report || (decides && says_more_than_state)) result.primal = primal;
  if (!result.steps.empty()) result.steps.back().primal = primal;
  result.status = StageResult::Status::solved;
}

}  // namespace

StageSolver::StageSolver(const PolicyGraph& graph, const Subproblem& subproblem, const StageOptions& options)
    : graph_(graph), subproblem_(subproblem), options_(options), lps_(graph.objectives.size()) {
  assert(options.optimality_step != nullptr);
}

StageResult StageSolver::solve(const Policy& policy, const TrialPoint& point, int outcome, Purpose purpose) {
  StageSolve stage{graph_, subproblem_, options_, policy, point, outcome, purpose, lps_};
  if (subproblem_.is_elastic() && !minimise_infeasibility(stage)) return std::move(stage.result);
  // The acceleration of cost_first.hpp may stand in for both steps, with the same result.
  if ((options_.cost_first && found_no_violation_ && try_cost_first(stage)) ||
      solve_objectives_in_order(stage)) {
    found_no_violation_ = stage.result.value[policy.levels.front()] <= 0;
    record_decision(stage);
  }
  if (stage.result.status != StageResult::Status::failed || subproblem_.is_elastic())
    return std::move(stage.result);

  for (const double padding : tolerance::relaxation_paddings) {
    const std::optional<Relaxation> relaxation = find_relaxation(stage, padding);
    if (!relaxation) break;
    StageSolve again{graph_, subproblem_, options_, policy, point, outcome, purpose, lps_, &*relaxation};
    if (!solve_objectives_in_order(again)) continue;
    record_decision(again);
    return std::move(again.result);
  }
  return std::move(stage.result);
}

void StageSolver::forget() {
  for (std::unique_ptr<StageLp>& lp : lps_) lp.reset();
  found_no_violation_ = false;
}

}  // namespace pfsddp::engine
