#include "engine/stage/minorant.hpp"

#include <algorithm>
#include <cmath>

#include "engine/stage/overspending.hpp"
#include "lp/scaling.hpp"

namespace pfsddp::engine {
namespace {

// Whether the solution is also optimal without the rows that link blocks, and so for each block alone.
bool separates(const StageSolve& stage, const StageLp& lp) {
  const std::vector<double>& dual = lp.solution().dual;
  return std::ranges::all_of(Objectives::budgets_before(lp.level()),
                             [&](Level budget) { return lp.multiplier(budget) <= tolerance::slope; }) &&
         std::ranges::all_of(stage.subproblem.linking_rows,
                             [&](int i) { return std::abs(dual[i]) <= lp::strict_check_tolerance; }) &&
         std::ranges::all_of(lp.binding_cuts(tolerance::slope),
                             [&](CutId cut) { return is_block_coordinate(stage.graph, cut.coordinate); });
}

// Each block's primal value may be too high by the whole duality gap, and by what the rounding errors in the
// linking rows' multipliers are worth. So both are taken off.
void record_block_values(StageSolve& stage, const StageLp& lp) {
  const lp::Solution& solution = lp.solution();
  double error = std::max(0.0, solution.objective - solution.bound);
  for (const int i : stage.subproblem.linking_rows) {
    if (solution.dual[i] == 0) continue;
    for (const lp::Term& term : lp.program().row(i))
      error += std::abs(solution.dual[i] * term.value * solution.primal[term.column]);
  }
  for (int block = 0; block < stage.graph.blocks; ++block) {
    stage.result.block_values.push_back(solution.primal[stage.subproblem.block_violations[block]] +
                                        lp.future(block_coordinate(stage.graph, block)) - error);
  }
}

}  // namespace

Affine minorant_of(const StageSolve& stage, const StageLp& lp) {
  const std::vector<double>& state = stage.point.state;
  const int first_state = first_state_coordinate(stage.graph);
  Affine minorant{lp.solution().bound, std::vector<double>(first_state + state.size())};
  for (int k = 0; k < count(state); ++k) {
    const double slope = lp.solution().reduced_cost[k];
    if (std::abs(slope) <= tolerance::slope) continue;
    minorant.slope[first_state + k] = slope;
    minorant.intercept -= slope * state[k];
  }
  // At a huge state, q - h'x^ is a difference of huge numbers, so the intercept is summed directly.
  if (std::ranges::any_of(state, [](double value) { return std::abs(value) > lp::far_quantity; }))
    minorant.intercept = lp::dual_objective(lp.program(), lp.solution(), count(state));
  for (const Level budget : Objectives::budgets_before(lp.level())) {
    const double multiplier = lp.multiplier(budget);
    if (multiplier <= tolerance::slope || !std::isfinite(stage.budget[budget])) continue;
    minorant.slope[budget] = -multiplier;
    minorant.intercept += multiplier * stage.granted[budget];
  }
  return minorant;
}

void record_minorant(StageSolve& stage, const StageLp& lp) {
  const Level level = lp.level();
  for (const Level budget : Objectives::budgets_before(level)) {
    if (!overspends(stage, lp, budget)) continue;
    stage.result.overspent.push_back(
        {level, budget, lp.overspend(budget) * overspending_price(stage, level, budget)});
  }
  const bool is_relaxation =
      level != stage.objectives.cost() ||
      (!stage.result.artificially_bounded && stage.future.pools[level].is_bounded_below());
  if (!is_relaxation) return;  // Its value may then lie above the true one.
  stage.result.minorant[level] = minorant_of(stage, lp);
  if (!stage.subproblem.block_violations.empty() && level == Objectives::expected(0) &&
      separates(stage, lp)) {
    record_block_values(stage, lp);
  }
}

}  // namespace pfsddp::engine
