#include "engine/stage/relaxation.hpp"

#include <algorithm>

namespace pfsddp::engine {

std::optional<Relaxation> find_relaxation(StageSolve& stage, double padding) {
  StageLp& elastic = stage.prepare(Objectives::constraints);
  if (elastic.solve(lp::Start::known_feasible) != lp::Status::optimal ||
      elastic.solution().bound > tolerance::infeasibility) {
    return std::nullopt;
  }
  const lp::Program& program = elastic.program();
  const std::vector<double>& primal = elastic.solution().primal;
  Relaxation relaxation{.induced = std::max(0.0, elastic.future(Objectives::constraints))};
  for (const int row : stage.subproblem.constraints) {
    double activity = 0;
    for (const lp::Term& term : program.row(row)) {
      if (term.column < stage.subproblem.program.columns()) activity += term.value * primal[term.column];
    }
    relaxation.rows.push_back({row, std::max(0.0, program.row_lower[row] - activity) + padding,
                               std::max(0.0, activity - program.row_upper[row]) + padding});
  }
  return relaxation;
}

}  // namespace pfsddp::engine
