#include "engine/stage/marginals.hpp"

#include <cmath>

namespace pfsddp::engine {
namespace {

// For the subproblem's rows. `dual` is a solution of `lp`.
std::vector<double> whole_changes(const StageSolve& stage, const StageLp& lp, std::span<const double> dual) {
  std::vector<double> changes(dual.begin(), dual.begin() + stage.subproblem.program.rows());
  for (const Level budget : Objectives::budgets_before(lp.level())) {
    const double multiplier = lp.multiplier_in(dual, budget);
    const std::vector<double>& followed = stage.violation_changes[budget];
    for (int i = 0; i < count(followed); ++i) {
      changes[i] -= multiplier * followed[i];
      if (std::abs(changes[i]) <= tolerance::relative_rounding * std::abs(dual[i])) changes[i] = 0;
    }
  }
  return changes;
}

}  // namespace

void note_violation_changes(StageSolve& stage, const StageLp& lp) {
  const Level level = lp.level();
  const double inherited = stage.policy.carries(stage.objectives, level) ? stage.point.budget[level] : 0;
  const double least = lp.used(level);
  if (least > tolerance::equal_violations && least >= inherited - tolerance::equal_violations)
    stage.violation_changes[level] = whole_changes(stage, lp, lp.solution().dual);
}

void record_changes(StageSolve& stage) {
  // The paper's caps are no budgets, and a violation that is bought has no least.
  if (stage.options.lp.budgets.empty() || stage.policy.buys_violation()) return;
  std::vector<double>& changes = stage.result.changes;
  for (int tier = 0; tier < stage.objectives.tiers(); ++tier) {
    std::vector<double>& own = stage.violation_changes[Objectives::expected(tier)];
    const std::size_t end = changes.size() + stage.subproblem.program.rows();
    changes.insert(changes.end(), own.begin(), own.end());
    changes.resize(end);
  }
  const std::vector<double> of_cost = whole_changes(stage, *stage.last, stage.result.dual);
  changes.insert(changes.end(), of_cost.begin(), of_cost.end());
}

}  // namespace pfsddp::engine
