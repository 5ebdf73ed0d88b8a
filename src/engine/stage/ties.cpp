#include "engine/stage/ties.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace pfsddp::engine {

std::vector<double> break_ties(StageSolve& stage) {
  StageLp& lp = *stage.last;
  for (const Level budget : stage.objectives.budgets()) {
    if (!stage.policy.buys(stage.objectives, budget))
      lp.set_budget(budget, std::max(stage.budget[budget], lp.used(budget)), infinity);
  }

  lp::Solver& solver = lp.solver();
  std::vector<double> primal = lp.solution().primal;
  if (!solver.has_ties(tolerance::tie_preference)) return primal;
  const double optimum = lp.solution().objective;

  std::vector<int> columns = stage.subproblem.outgoing;
  columns.insert(columns.end(), stage.subproblem.worst_violations.begin(),
                 stage.subproblem.worst_violations.end());
  const std::vector<double> costs = solver.program().cost;
  for (int k = 0; k < count(columns); ++k) {
    // Strengths are irrational to each other, so that no simple exchange between states is a tie again.
    const double strength = tolerance::tie_preference * (1 + std::fmod(std::sqrt(2.0 + 3 * k), 0.97));
    const bool upward = std::isfinite(solver.program().column_upper[columns[k]]);
    solver.set_cost(columns[k], costs[columns[k]] + (upward ? -strength : strength));
  }
  const bool solved = lp.solve(lp::Start::primal) == lp::Status::optimal;
  for (const int column : columns) solver.set_cost(column, costs[column]);
  if (!solved) return primal;

  // The preference must not outweigh a real cost, however small.
  const std::vector<double>& preferred = lp.solution().primal;
  const double cost = std::inner_product(costs.begin(), costs.end(), preferred.begin(), 0.0);
  return cost <= tolerance::highest_tying_cost(optimum) ? preferred : primal;
}

}  // namespace pfsddp::engine
