#include "engine/stage/cost_first.hpp"

#include "engine/stage/minorant.hpp"
#include "engine/stage/overspending.hpp"

namespace pfsddp::engine {

bool try_cost_first(StageSolve& stage) {
  if (stage.policy.levels.size() != 2 || stage.purpose == Purpose::probe ||
      stage.purpose == Purpose::feasibility_cut)
    return false;
  const Level violation = stage.policy.levels.front();
  StageResult& result = stage.result;
  StageLp& lp = stage.prepare(stage.objectives.cost());
  stage.budget[violation] = 0;
  const auto keeps_to_zero = [&](double margin) {
    grant_budgets(stage, lp, margin);
    return lp.solve() == lp::Status::optimal && !overspends(stage, lp, violation);
  };
  if (!(stage.purpose == Purpose::report ? solve_for_duals(stage, lp, keeps_to_zero)
                                         : keeps_to_zero(stage.margin()))) {
    stage.budget[violation] = infinity;
    result.dual.clear();
    return false;
  }
  stage.last = &lp;
  result.value[lp.level()] = lp.solution().objective;
  if (stage.purpose == Purpose::cut) {
    record_minorant(stage, lp);
    // No violation is negative, so the zero function is a minorant, and it is exact here.
    result.minorant[violation] = {
        0, std::vector<double>(first_state_coordinate(stage.graph) + stage.subproblem.incoming)};
    result.block_values.assign(stage.subproblem.block_violations.size(), 0);
  }
  return true;
}

}  // namespace pfsddp::engine
