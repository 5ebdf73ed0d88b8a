#include "problem/without_cost.hpp"

#include <algorithm>

namespace pfsddp {

Problem without_cost(Problem problem) {
  for (Stage& stage : problem.stages) {
    stage.risk = {};
    std::ranges::fill(stage.base.cost_coefficient, 0);
    std::ranges::fill(stage.base.cost_constant, 0);
    for (Outcome& outcome : stage.outcomes) {
      std::erase_if(outcome.changes, [](const Change& change) {
        return change.field == Field::cost_coefficient || change.field == Field::cost_constant;
      });
    }
  }
  return problem;
}

}  // namespace pfsddp
