#include "engine/stage/artificial_bounds.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <ranges>

namespace pfsddp::engine {
namespace {

// Beyond this, a double cannot hold a typical quantity beside the bound to two decimals.
constexpr double farthest_artificial_bound = 1e14;

// Solves with each infinite bound of `columns` at `distance` from the other bound or from zero; further, if
// the constraints need it.
lp::Status solve_with_artificial_bounds(StageLp& lp, const std::vector<int>& columns, double distance) {
  const std::vector<double> lower = lp.program().column_lower;
  const std::vector<double> upper = lp.program().column_upper;
  lp::Status status = lp::Status::infeasible;
  while (status == lp::Status::infeasible && distance <= farthest_artificial_bound) {
    for (const int j : columns) {
      lp.solver().set_column_bounds(j,
                                    std::isfinite(lower[j]) ? lower[j] : std::min(0.0, upper[j]) - distance,
                                    std::isfinite(upper[j]) ? upper[j] : std::max(0.0, lower[j]) + distance);
    }
    status = lp.solve();
    distance *= 10;
  }
  for (const int j : columns) lp.solver().set_column_bounds(j, lower[j], upper[j]);
  return status;
}

}  // namespace

bool solve_bounded(StageSolve& stage, StageLp& lp, lp::Start start) {
  lp::Status status = lp.solve(start);
  if (status != lp::Status::unbounded || lp.level() != stage.objectives.cost()) {
    return status == lp::Status::optimal;
  }
  stage.result.artificially_bounded = true;
  const double distance = stage.policy.safeguards.artificial_bound;
  // Violation that is bought acts on the cuts as a state does.
  std::vector<int> columns = stage.subproblem.outgoing;
  if (stage.policy.buys_violation()) columns.push_back(lp.future_column(stage.objectives.last_expected()));
  status = solve_with_artificial_bounds(lp, columns, distance);
  if (status != lp::Status::unbounded) return status == lp::Status::optimal;

  columns.erase(columns.begin(), columns.begin() + count(stage.subproblem.outgoing));
  std::ranges::copy(std::views::iota(0, stage.subproblem.program.columns()), std::back_inserter(columns));
  if (solve_with_artificial_bounds(lp, columns, distance) != lp::Status::optimal) return false;
  stage.result.members =
      growing_columns(stage.graph, stage.subproblem, stage.outcome, lp.solution().primal, distance / 2);
  return true;
}

}  // namespace pfsddp::engine
