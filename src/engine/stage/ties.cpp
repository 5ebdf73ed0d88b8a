#include "engine/stage/ties.hpp"

#include <cmath>
#include <numeric>

namespace pfsddp::engine {
namespace {

// Far above the solver's tolerance, and far below a typical cost.
constexpr double preference = 1e-6;

}  // namespace

std::vector<double> break_ties(Step& step, const Subproblem& subproblem) {
  lp::Solver& solver = step.lp();
  std::vector<double> primal = step.solution().primal;
  if (!solver.has_ties(preference)) return primal;
  const double optimum = step.solution().objective;

  std::vector<int> columns = subproblem.outgoing;
  columns.push_back(subproblem.spent);
  const std::vector<double> costs = solver.program().cost;
  for (int k = 0; k < count(columns); ++k) {
    // Square roots, so that no simple exchange between states leaves the preference unmoved.
    const double strength = preference * (1 + std::fmod(std::sqrt(2.0 + 3 * k), 0.97));
    const bool upward = std::isfinite(solver.program().column_upper[columns[k]]);
    solver.set_cost(columns[k], costs[columns[k]] + (upward ? -strength : strength));
  }
  const bool solved = step.solve(lp::Start::primal) == lp::Status::optimal;
  for (const int column : columns) solver.set_cost(column, costs[column]);
  if (!solved) return primal;

  // The preference must not outweigh a real cost, however small.
  const std::vector<double>& preferred = step.solution().primal;
  const double cost = std::inner_product(costs.begin(), costs.end(), preferred.begin(), 0.0);
  return cost <= optimum + 10 * lp::tolerance + 1e-11 * std::abs(optimum) ? preferred : primal;
}

}  // namespace pfsddp::engine
