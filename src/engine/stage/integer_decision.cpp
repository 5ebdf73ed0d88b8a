#include "engine/stage/integer_decision.hpp"

#include <algorithm>
#include <cmath>
#include <ranges>

#include "engine/stage/overspending.hpp"

namespace pfsddp::engine {
namespace {

void grant_strict_budgets(StageSolve& stage, StageLp& lp) {
  for (const Level budget : Objectives::budgets_before(lp.level()))
    lp.set_budget(budget, stage.budget[budget] + tolerance::integer_budget(stage.budget[budget]), infinity);
}

// As in ties.hpp, so that the choice among equally good states does not depend on what was solved before.
void prefer_states(const Subproblem& subproblem, CostChange& costs) {
  for (int k = 0; k < count(subproblem.integers); ++k) {
    const auto [column, step] = subproblem.integers[k];
    if (std::ranges::count(subproblem.outgoing, column) > 0)
      costs.add(column, -tolerance::tie_preference * (1 + std::fmod(std::sqrt(2.0 + 3 * k), 0.97)) / step);
  }
}

lp::SearchResult best_whole_values(StageSolve& stage, StageLp& lp, std::span<const double> so_far) {
  CostChange costs(lp);
  if (lp.level() == stage.objectives.cost()) prefer_states(stage.subproblem, costs);
  lp::SearchResult found = lp.solve_whole(stage.subproblem.integers, so_far);
  if (found.status != lp::Status::unbounded) return found;
  // The cuts do not bound the cost yet, so any whole values give a trial point.
  costs.clear_all();
  return lp.solve_whole(stage.subproblem.integers);
}

// See `minimise_infeasibility`.
bool come_nearest_to_constraints(StageSolve& stage, std::vector<double>& values) {
  for (const bool own : {true, false}) {
    StageLp& lp = stage.prepare(Objectives::constraints);
    lp.solver().set_cost(stage.subproblem.infeasibility, own ? 1 : 0);
    lp.solver().set_cost(lp.future_column(Objectives::constraints), own ? 0 : 1);
    lp::SearchResult found = lp.solve_whole(stage.subproblem.integers);
    if (found.status != lp::Status::optimal) return !own;
    (own ? stage.own_infeasibility : stage.later_infeasibility) =
        std::max(0.0, found.objective) + tolerance::integer_budget(found.objective);
    values = std::move(found.values);
  }
  return true;
}

}  // namespace

CostChange::~CostChange() {
  for (const auto& [column, cost] : std::views::reverse(before_)) solver_.set_cost(column, cost);
}

void CostChange::add(int column, double cost) {
  before_.push_back({column, solver_.program().cost[column]});
  solver_.set_cost(column, before_.back().value + cost);
}

void CostChange::clear_all() {
  for (int j = 0; j < solver_.program().columns(); ++j) {
    if (const double cost = solver_.program().cost[j]; cost != 0) add(j, -cost);
  }
}

void record_no_whole_decision(StageSolve& stage) {
  StageResult& result = stage.result;
  result.status = StageResult::Status::infeasible;
  result.value[Objectives::constraints] = tolerance::infeasibility;
  result.members = members_with_integers(stage.graph, stage.subproblem, stage.outcome);
  result.steps.clear();
  for (int cut = 0; cut < stage.future.pools[Objectives::constraints].size(); ++cut)
    result.binding_induced_constraints.push_back(cut);
}

// If a later search fails, the values of the one before still keep every budget that has been set.
bool choose_integers(StageSolve& stage, std::vector<double>& values) {
  if (stage.subproblem.is_elastic() && !come_nearest_to_constraints(stage, values)) return false;
  for (const Level level : stage.levels()) {
    StageLp& lp = stage.prepare(level);
    if (stage.purpose == Purpose::explore) {
      grant_budgets(stage, lp, 0);
    } else {
      grant_strict_budgets(stage, lp);
    }
    lp::SearchResult found = best_whole_values(stage, lp, values);
    if (found.status == lp::Status::optimal) {
      values = std::move(found.values);
      if (level != stage.objectives.cost()) stage.set_budget_from(lp);
      continue;
    }
    if (found.status == lp::Status::stopped) return false;
    if (!values.empty()) return true;
    if (found.status == lp::Status::infeasible) record_no_whole_decision(stage);
    return false;
  }
  return true;
}

}  // namespace pfsddp::engine
