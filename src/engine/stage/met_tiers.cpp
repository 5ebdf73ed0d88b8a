#include "engine/stage/met_tiers.hpp"

#include "engine/stage/overspending.hpp"

namespace pfsddp::engine {

bool solve_as_if_met(StageSolve& stage, std::span<const Level> skipped, StageLp& lp) {
  StageResult& result = stage.result;
  for (const Level level : skipped) stage.budget[level] = 0;
  const auto keeps_to_zero = [&](double margin) {
    grant_budgets(stage, lp, margin);
    return lp.solve() == lp::Status::optimal && !overspends(stage, lp);
  };
  const bool needs_duals = stage.purpose == Purpose::report && lp.level() == stage.objectives.cost();
  if (!(needs_duals ? solve_for_duals(stage, lp, keeps_to_zero) : keeps_to_zero(stage.margin()))) {
    for (const Level level : skipped) stage.budget[level] = infinity;
    result.dual.clear();
    return false;
  }
  if (!is_for_cut(stage.purpose)) return true;
  // No violation is negative, so the zero function is a minorant, and it is exact here.
  for (const Level level : skipped) {
    result.minorant[level] = {
        0, std::vector<double>(first_state_coordinate(stage.graph) + stage.subproblem.incoming)};
    if (level == Objectives::expected(0))
      result.block_values.assign(stage.subproblem.block_violations.size(), 0);
  }
  return true;
}

}  // namespace pfsddp::engine
