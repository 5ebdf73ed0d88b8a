#include "engine/stage/capped_step.hpp"

#include <algorithm>

#include "engine/stage/artificial_bounds.hpp"

namespace pfsddp::engine {

bool solve_within_caps(StageSolve& stage, StageLp& lp) {
  const StageLp& step_1 = *stage.last;
  const auto cap = [&](int column) {
    lp.solver().set_column_bounds(column, 0, std::max(0.0, step_1.solution().primal[column]));
  };
  for (const int slack : stage.subproblem.slacks) cap(slack);  // s <= s*
  cap(lp.future_column(step_1.level()));                       // beta <= beta*
  return solve_bounded(stage, lp, lp::Start::known_feasible);
}

}  // namespace pfsddp::engine
