#include "engine/graph/reach.hpp"

#include <algorithm>
#include <cmath>

#include "engine/graph/units.hpp"
#include "lp/solve_once.hpp"

namespace pfsddp::engine {
namespace {

// All its bounds are widened to admit zero, so it is always feasible. `entities` gets that of each column.
lp::Program path_program(const Problem& problem, bool last_outcomes, std::vector<EntityIndex>& entities) {
  lp::Program program;
  std::vector<int> state;
  for (int t = 0; t < count(problem.stages); ++t) {
    const Stage& stage = problem.stages[t];
    const auto& realizations = stage.distributions.front();
    const StageValues values =
        realize(stage, (last_outcomes ? realizations.back() : realizations.front()).outcome);
    std::vector<int> column = state;
    for (ColumnIndex j(count(column)); j < stage.columns.end_index(); ++j) {
      const bool initial = j.value < stage.incoming;
      column.push_back(program.add_column(
          std::min(0.0, initial ? problem.initial_state[j.value] : values.column_lower[j]),
          std::max(0.0, initial ? problem.initial_state[j.value] : values.column_upper[j])));
      entities.push_back(entity_behind(problem, t, j));
    }
    for (int k = 0; k < count(stage.costs.column); ++k) {
      program.cost[column[stage.costs.column[k].value]] +=
          (problem.sense == Sense::minimize ? 1 : -1) * stage.discount * values.cost_coefficient[k];
    }
    for (RowIndex i; i < stage.rows.end_index(); ++i) {
      std::vector<lp::Term> terms;
      for (int k = stage.matrix.start[i.value]; k < stage.matrix.start[i.value + 1]; ++k)
        terms.push_back({column[stage.matrix.column[k].value], values.coefficient[k]});
      program.add_row(std::min(0.0, values.row_lower[i]), std::max(0.0, values.row_upper[i]), terms);
    }
    state.clear();
    for (const ColumnIndex j : stage.outgoing) state.push_back(column[j.value]);
  }
  return program;
}

}  // namespace

std::optional<std::vector<lp::Magnitudes::Bound>> sizes_that_cost_reaches(const Problem& problem) {
  std::vector<lp::Magnitudes::Bound> reached;
  for (const bool last_outcomes : {false, true}) {
    if (last_outcomes && is_deterministic(problem)) break;
    std::vector<EntityIndex> entities;
    const lp::Program program = path_program(problem, last_outcomes, entities);
    const std::optional<std::vector<double>> optimum = lp::solve_once(program, lp::FarLimits::bind);
    if (!optimum) return std::nullopt;
    for (int j = 0; j < program.columns(); ++j) {
      // Only a column that gains shows a limit that binds. Any other may merely rest at a bound.
      if (program.cost[j] * (*optimum)[j] >= 0) continue;
      const double size = std::abs((*optimum)[j]);
      reached.push_back({entities[j].value, size, size, size});
    }
  }
  return reached;
}

}  // namespace pfsddp::engine
