#include "engine/analysis/inquiry.hpp"

#include <utility>

namespace pfsddp::engine {

std::map<EntityIndex, double> Inquiry::weighted_violations(const Trajectory& trajectory) const {
  std::map<EntityIndex, double> totals;
  StageValues values;
  int realized = -1;
  for (const RowViolation& violation : trajectory.violations) {
    if (std::exchange(realized, violation.stage) != violation.stage)
      values = realize(problem.stages[violation.stage], trajectory.outcomes[violation.stage]);
    totals[constraint_of(violation)] += values.weight[violation.row] * violation.amount;
  }
  return totals;
}

}  // namespace pfsddp::engine
